import { type ReactNode, useState } from "react";
import { countOf, formatNumber, ROWS } from "../../_lib/format.ts";
import { type ColumnChoices, type FileChoices, NO_CHOICES, withColumnChoices, withFileChoices } from "./choices.ts";
import { FileSettings } from "./file-settings.tsx";
import { ImportNotes, Questions, ReferenceOffers } from "./import-notes.tsx";
import styles from "./import.module.css";
import { SampleTable } from "./sample-table.tsx";
import { type ImportResult, type TableResult, tablesOf } from "./upload.ts";
import { useImport } from "./use-import.ts";

interface ImportFormProps {
  files: readonly File[];
  /** The resources that a column may refer to. */
  targets: readonly string[];
  onDone: (report: ImportResult) => void;
  onCancel: () => void;
}

/** The failures that are about one row, which the user may choose to leave out. */
const ROW_FAULTS = ["wrong-cell-count", "unclosed-quote", "bad-encoding", "bad-key", "bad-json", "cell-too-large"];

const questionsIn = (tables: readonly TableResult[]): number => tables.flatMap(({ questions }) => questions).length;

function summaryOf(tables: readonly TableResult[], isAppending: boolean): string {
  const open = questionsIn(tables);
  if (open > 0) return `Answer ${countOf(open, { one: "question", many: "questions" })} first.`;
  const summaries = tables.map(({ name, exists, rows, added = 0, changed = 0, removed = 0 }) => {
    if (!exists) return `${countOf(rows, ROWS)} will be the new dataset ${name}.`;
    if (added + changed + removed > 0) {
      return `This updates ${name}: ${countOf(added, ROWS)} added, ${formatNumber(changed)} changed, ${formatNumber(removed)} removed.`;
    }
    return isAppending ? `${name} already has this file’s rows.` : `The rows of ${name} already equal this file’s.`;
  });
  return summaries.join(" ");
}

/** The preview of the chosen files, in which everything that was found can be changed. */
export function ImportForm({ files, targets, onDone, onCancel }: ImportFormProps): ReactNode {
  const [choices, setChoices] = useState(NO_CHOICES);
  const [shown, setShown] = useState(0);
  const { phase, preview: result, failure, progress, start } = useImport(files, choices, onDone);
  const tables = result ? tablesOf(result) : [];
  const preview = tables.at(shown);
  const isSeveral = Math.max(tables.length, files.length) > 1;
  const prefix = isSeveral && preview ? `${preview.name}/` : "";

  const setFile = (changes: FileChoices): void => setChoices((now) => withFileChoices(now, changes));
  const setKey = ({ key = "" }: FileChoices): void =>
    setChoices((now) => ({ ...now, keys: { ...now.keys, [preview?.name ?? ""]: key } }));
  const setColumn = (field: string, changes: ColumnChoices): void =>
    setChoices((now) => withColumnChoices(now, prefix + field, changes));
  const toggle = (option: keyof FileChoices, isOffered: boolean, label: string): ReactNode =>
    (isOffered || choices.file[option] === "true") && (
      <label className="small">
        <input
          type="checkbox"
          checked={choices.file[option] === "true"}
          onChange={({ target }) => setFile({ [option]: target.checked ? "true" : undefined })}
        />{" "}
        {label}
      </label>
    );
  return (
    <fieldset className={`panel stack ${styles.form}`} aria-label="Import" disabled={phase === "importing"}>
      <div>
        <p className="eyebrow">Preview: nothing is stored yet</p>
        <h3>{files.map(({ name }) => name).join(", ")}</h3>
      </div>
      {tables.length > 1 && (
        <div role="group" aria-label="Tables" className="cluster">
          {tables.map(({ name, questions }, index) => (
            <button
              key={name}
              type="button"
              className="chip"
              aria-pressed={index === shown}
              onClick={() => setShown(index)}
            >
              {name}
              {questions.length > 0 && " (has a question)"}
            </button>
          ))}
        </div>
      )}
      {(preview !== undefined || !isSeveral) && (
        <FileSettings
          preview={preview}
          choices={isSeveral ? { key: choices.keys?.[preview?.name ?? ""] } : choices.file}
          isOneOfSeveral={isSeveral}
          onChange={isSeveral ? setKey : setFile}
        />
      )}
      {preview && (
        <>
          <Questions preview={preview} onAnswer={setColumn} />
          <ReferenceOffers preview={preview} onAnswer={setColumn} />
          <SampleTable
            preview={preview}
            choicesOf={(field) => choices.columns.get(prefix + field)}
            targets={[...new Set([...targets, ...tables.map(({ name }) => name)])]}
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
      {toggle(
        "skip-bad-rows",
        ROW_FAULTS.includes(failure?.code ?? ""),
        "Leave out the rows that cannot be read, and list them",
      )}
      {toggle("replace", failure?.code === "name-taken", "Replace the dataset of this name with this table")}
      {toggle(
        "append",
        tables.some(({ exists }) => exists) && !choices.file.replace,
        "Keep the stored rows that are not in the file",
      )}
      <div className="cluster">
        <button
          type="button"
          className="button primary"
          disabled={phase !== "ready" || questionsIn(tables) > 0}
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
          {phase === "ready" && summaryOf(tables, choices.file.append === "true")}
        </p>
      </div>
    </fieldset>
  );
}
