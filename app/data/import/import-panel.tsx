"use client";

import { type DragEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Figures } from "../../_components/ui/page-parts.tsx";
import { formatNumber } from "../../_lib/format.ts";
import { listPage } from "../../_lib/members.ts";
import { ImportNotes } from "./import-notes.tsx";
import { ImportForm } from "./import-form.tsx";
import styles from "./import.module.css";
import type { ImportResult } from "./upload.ts";

function Report({ report }: { report: ImportResult }): ReactNode {
  const link = useRef<HTMLAnchorElement>(null);
  // The Import button had the focus and has been removed, so the focus moves here.
  useEffect(() => link.current?.focus(), []);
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

/** From a dropped or chosen file, through its preview, to the report. `targets` are what a column may refer to. */
export function ImportPanel({ targets }: { targets: readonly string[] }): ReactNode {
  // `formKey` gives each file a fresh form, even if it has the same name as the last.
  const [{ formKey, file, report }, setStage] = useState<{ formKey: number; file?: File; report?: ImportResult }>({
    formKey: 0,
  });
  const [isOver, setOver] = useState(false);
  const chooseFile = (files: FileList | null): void =>
    void (files?.[0] && setStage({ formKey: formKey + 1, file: files[0] }));

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") chooseFile(event.dataTransfer.files);
  }

  return (
    <div className="stack" onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      {report && <Report report={report} />}
      {file ? (
        <ImportForm
          key={formKey}
          {...{ file, targets }}
          onDone={(done) => setStage((now) => ({ ...(now.formKey === formKey ? { formKey } : now), report: done }))}
          onCancel={() => setStage({ formKey })}
        />
      ) : (
        <label className={styles.drop} data-over={isOver || undefined}>
          <span className={styles.dropLabel}>Drop a CSV file here</span>
          <span className="button primary">Choose a file</span>
          <span className="small muted">You see a preview before anything is stored.</span>
          <input type="file" className="visually-hidden" onChange={({ target }) => chooseFile(target.files)} />
        </label>
      )}
    </div>
  );
}
