import { type ReactNode, useState } from "react";
import { countOf, formatNumber, ROWS } from "../../_lib/format.ts";
import { type ColumnChoices, type FileChoices, NO_CHOICES, withColumnChoices, withFileChoices } from "./choices.ts";
import { FileSettings } from "./file-settings.tsx";
import { Questions, ImportNotes } from "./import-notes.tsx";
import styles from "./import.module.css";
import { SampleTable } from "./sample-table.tsx";
import type { ImportResult } from "./upload.ts";
import { useImport } from "./use-import.ts";

interface ImportFormProps {
  file: File;
  /** The resources that a column may refer to. */
  targets: readonly string[];
  onDone: (report: ImportResult) => void;
  onCancel: () => void;
}

function summaryOf({ name, exists, questions, rows, added = 0, changed = 0, removed = 0 }: ImportResult): string {
  if (questions.length > 0) return `Answer ${countOf(questions.length, { one: "question", many: "questions" })} first.`;
  if (!exists) return `${countOf(rows, ROWS)} will be the new dataset ${name}.`;
  if (added + changed + removed === 0) return `The rows of ${name} already equal this file’s.`;
  return `This updates ${name}: ${countOf(added, ROWS)} added, ${formatNumber(changed)} changed, ${formatNumber(removed)} removed.`;
}

/** The preview of one file, in which everything that was found can be changed. */
export function ImportForm({ file, targets, onDone, onCancel }: ImportFormProps): ReactNode {
  const [choices, setChoices] = useState(NO_CHOICES);
  const { phase, preview, failure, progress, start } = useImport(file, choices, onDone);
  const setFile = (changes: FileChoices): void => setChoices((now) => withFileChoices(now, changes));
  const setColumn = (field: string, changes: ColumnChoices): void =>
    setChoices((now) => withColumnChoices(now, field, changes));
  const isReplacing = choices.file.replace === "true";
  return (
    <fieldset className={`panel stack ${styles.form}`} aria-label="Import" disabled={phase === "importing"}>
      <div>
        <p className="eyebrow">Preview: nothing is stored yet</p>
        <h3>{file.name}</h3>
      </div>
      <FileSettings preview={preview} choices={choices.file} onChange={setFile} />
      {preview && (
        <>
          <Questions preview={preview} onAnswer={setColumn} />
          <SampleTable
            preview={preview}
            choices={choices.columns}
            targets={[...new Set([...targets, preview.name])]}
            onChange={setColumn}
          />
          <ImportNotes result={preview} />
        </>
      )}
      {failure && (
        <p role="alert" className="notice danger">
          {failure.text}
        </p>
      )}
      {(isReplacing || failure?.code === "name-taken") && (
        <label className="small">
          <input
            type="checkbox"
            checked={isReplacing}
            onChange={({ target }) => setFile({ replace: target.checked ? "true" : undefined })}
          />{" "}
          Replace the dataset of this name with this table
        </label>
      )}
      <div className="cluster">
        <button
          type="button"
          className="button primary"
          disabled={phase !== "ready" || preview?.questions.length !== 0}
          onClick={start}
        >
          Import
        </button>
        <button type="button" className="button" onClick={onCancel}>
          Cancel
        </button>
        <p role="status" className={`small ${styles.status}`}>
          {progress && (
            <>
              <progress aria-label={phase === "importing" ? "Importing" : "Previewing"} value={progress.fraction} />
              {progress.step}…
            </>
          )}
          {phase === "ready" && preview && summaryOf(preview)}
        </p>
      </div>
    </fieldset>
  );
}
