"use client";

import { type DragEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Figures } from "../../_components/ui/page-parts.tsx";
import { formatNumber } from "../../_lib/format.ts";
import { listPage } from "../../_lib/members.ts";
import { Remarks } from "./findings.tsx";
import { ImportForm } from "./import-form.tsx";
import styles from "./import.module.css";
import type { ImportAnswer } from "./upload.ts";

function Report({ report }: { report: ImportAnswer }): ReactNode {
  const link = useRef<HTMLAnchorElement>(null);
  // The button that had the focus is gone.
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
      <Remarks answer={report} />
    </div>
  );
}

/** From a dropped or chosen file, through its preview, to the report. `targets` are what a column may refer to. */
export function ImportPanel({ targets }: { targets: readonly string[] }): ReactNode {
  // Each file gets a fresh form, even under the last one's name.
  const [{ turn, file, report }, setStage] = useState<{ turn: number; file?: File; report?: ImportAnswer }>({
    turn: 0,
  });
  const [isOver, setOver] = useState(false);
  const take = (files: FileList | null): void => void (files?.[0] && setStage({ turn: turn + 1, file: files[0] }));

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") take(event.dataTransfer.files);
  }

  return (
    <div className="stack" onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      {report && <Report report={report} />}
      {file ? (
        <ImportForm
          key={turn}
          {...{ file, targets }}
          onDone={(done) => setStage((now) => ({ ...(now.turn === turn ? { turn } : now), report: done }))}
          onCancel={() => setStage({ turn })}
        />
      ) : (
        <label className={styles.drop} data-over={isOver || undefined}>
          <span className={styles.invitation}>Drop a CSV file here</span>
          <span className="button primary">Choose a file</span>
          <span className="small muted">You see a preview before anything is stored.</span>
          <input type="file" className="visually-hidden" onChange={({ target }) => take(target.files)} />
        </label>
      )}
    </div>
  );
}
