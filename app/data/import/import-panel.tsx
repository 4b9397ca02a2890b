"use client";

import { type DragEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Figures } from "../../_components/ui/page-parts.tsx";
import { formatNumber } from "../../_lib/format.ts";
import { listPage } from "../../_lib/members.ts";
import { ImportNotes } from "./import-notes.tsx";
import { ImportForm } from "./import-form.tsx";
import styles from "./import.module.css";
import { type ImportResult, type TableResult, tablesOf } from "./upload.ts";

function Report({ report, isFirst }: { report: TableResult; isFirst: boolean }): ReactNode {
  const link = useRef<HTMLAnchorElement>(null);
  // The Import button had the focus and has been removed, so the focus moves here.
  useEffect(() => {
    if (isFirst) link.current?.focus();
  }, [isFirst]);
  const counts = { Added: report.added, Changed: report.changed, Removed: report.removed, Unchanged: report.unchanged };
  return (
    <div role="group" aria-label="Import report" className={`stack ${styles.report}`}>
      <div className="cluster" style={{ justifyContent: "space-between" }}>
        <h3>
          {report.exists ? "Updated" : "Imported"} {report.name} from {report.file}
        </h3>
        <SiteLink ref={link} href={listPage(report)} className="button primary">
          Explore {report.name}
        </SiteLink>
      </div>
      <Figures figures={Object.entries(counts).map(([label, rows = 0]) => ({ label, value: formatNumber(rows) }))} />
      <ImportNotes result={report} />
    </div>
  );
}

/** From dropped or chosen files, through their preview, to the report. `targets` are what a column may refer to. */
export function ImportPanel({ targets }: { targets: readonly string[] }): ReactNode {
  // `formKey` gives each file a fresh form, even if it has the same name as the last.
  const [{ formKey, files, report }, setStage] = useState<{ formKey: number; files?: File[]; report?: ImportResult }>({
    formKey: 0,
  });
  const [isOver, setOver] = useState(false);
  const chooseFiles = (chosen: FileList | null): void =>
    void (chosen?.length && setStage({ formKey: formKey + 1, files: [...chosen] }));

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") chooseFiles(event.dataTransfer.files);
  }

  return (
    <div className="stack" onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      {report &&
        tablesOf(report).map((table, index) => <Report key={table.name} report={table} isFirst={index === 0} />)}
      {files ? (
        <ImportForm
          key={formKey}
          {...{ files, targets }}
          onDone={(done) => setStage((now) => ({ ...(now.formKey === formKey ? { formKey } : now), report: done }))}
          onCancel={() => setStage({ formKey })}
        />
      ) : (
        <label className={styles.drop} data-over={isOver || undefined}>
          <span className={styles.dropLabel}>Drop a CSV file here, or a workbook</span>
          <span className="button primary">Choose a file</span>
          <span className="small muted">
            JSON, Parquet, zip and several files at once work too. You see a preview before anything is stored.
          </span>
          <input
            type="file"
            multiple
            className="visually-hidden"
            onChange={({ target }) => chooseFiles(target.files)}
          />
        </label>
      )}
    </div>
  );
}
