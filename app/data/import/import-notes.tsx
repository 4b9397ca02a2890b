import type { ReactNode } from "react";
import { ScrollArea } from "../../_components/ui/scroll-area.tsx";
import { countOf, formatNumber, NOTES } from "../../_lib/format.ts";
import type { ColumnChoices } from "./choices.ts";
import { DATE_ORDERS, DECIMAL_MARKS } from "./column-settings.tsx";
import styles from "./import.module.css";
import type { TableResult } from "./upload.ts";

const ODD_VALUES = { one: "odd value", many: "odd values" };
const NOTES_OPEN = 3;
const NOTES_LISTED = 1000;

const CHOICE_LABELS = new Map([...DECIMAL_MARKS, ...DATE_ORDERS]);
const choiceLabel = (choice: string): string => CHOICE_LABELS.get(choice) ?? `${choice} to ${Number(choice) + 99}`;

const labelOf = ({ columns }: TableResult, name: string): string =>
  columns.find(({ field }) => field === name)?.label ?? name;

interface QuestionsProps {
  preview: TableResult;
  onAnswer: (field: string, changes: ColumnChoices) => void;
}

export function Questions({ preview, onAnswer }: QuestionsProps): ReactNode {
  return preview.questions.map(({ field, line, message, option, choices }) => (
    <div
      key={`${field} ${option}`}
      role="group"
      aria-label={`Question about ${labelOf(preview, field)}`}
      className={`notice stack ${styles.question}`}
    >
      <p>
        <b>
          {labelOf(preview, field)}, line {line}:
        </b>{" "}
        {message}
      </p>
      <div className="cluster">
        {choices.map((choice) => (
          <button
            key={choice}
            type="button"
            className="button small"
            onClick={() => onAnswer(field, { [option]: choice })}
          >
            {choiceLabel(choice)}
          </button>
        ))}
        <button type="button" className="text-button" onClick={() => onAnswer(field, { type: "text" })}>
          Keep it as text
        </button>
      </div>
    </div>
  ));
}

/** The columns that hold another table's keys, each with a button that makes it a reference. */
export function ReferenceOffers({ preview, onAnswer }: QuestionsProps): ReactNode {
  return preview["offered-references"].map(({ field, target }) => (
    <p key={field} className="notice cluster">
      <span>
        <b>{labelOf(preview, field)}</b> holds keys of <b>{target}</b>.
      </span>
      <button
        type="button"
        className="button small"
        onClick={() => onAnswer(field, { type: "auto", reference: target })}
      >
        Link it to {target}
      </button>
    </p>
  ));
}

function LineTable({ label, last, rows }: { label: string; last: string; rows: readonly ReactNode[][] }): ReactNode {
  return (
    <ScrollArea label={label} maxHeight="16rem">
      <table className={`table ${styles.lines}`}>
        <thead>
          <tr>
            <th scope="col">Line</th>
            <th scope="col">Column</th>
            <th scope="col">{last}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}

/** The cells that are not of their column's type, and what was dropped or assumed, each with its line. */
export function ImportNotes({ result }: { result: TableResult }): ReactNode {
  const { notes, "odd-values": odd, "odd-count": oddCount } = result;
  return (
    <>
      {oddCount > 0 && (
        <details open className={styles.remarks}>
          <summary>
            <b>{countOf(oddCount, ODD_VALUES)}</b>, not of the column’s type, kept as written in a second column
            {odd.length < oddCount && ` (${formatNumber(odd.length)} are listed)`}
          </summary>
          <LineTable
            label="Odd values"
            last="Value"
            rows={odd.map(({ line, field, value }) => [line, labelOf(result, field), value])}
          />
        </details>
      )}
      {notes.length > 0 && (
        <details open={notes.length <= NOTES_OPEN} className={styles.remarks}>
          <summary>
            <b>{countOf(notes.length, NOTES)}</b> on what is dropped or assumed
            {notes.length > NOTES_LISTED && ` (${formatNumber(NOTES_LISTED)} are listed)`}
          </summary>
          <LineTable
            label="Notes"
            last="Note"
            rows={notes
              .slice(0, NOTES_LISTED)
              .map(({ line, field, action, reason }) => [
                line,
                field === undefined ? "–" : labelOf(result, field),
                `${action === "dropped" ? "Dropped" : "Assumed"}: ${reason}`,
              ])}
          />
        </details>
      )}
    </>
  );
}
