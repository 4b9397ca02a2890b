import type { ReactNode } from "react";
import { ScrollArea } from "../../_components/ui/scroll-area.tsx";
import { formatDay, formatInstant, formatMonth } from "../../_lib/format.ts";
import { type Item, valuesAt } from "../../_lib/members.ts";
import type { ColumnChoices } from "./choices.ts";
import { ColumnSettings } from "./column-settings.tsx";
import styles from "./import.module.css";
import type { TableResult } from "./upload.ts";

type Column = TableResult["columns"][number];

const ROWS_SHOWN = 6;

const DATES: Partial<Record<Column["type"], (iso: string) => string>> = {
  date: formatDay,
  month: formatMonth,
  instant: formatInstant,
};

/** Dates are spelt out, so that a wrong order or century shows. */
function cellText({ type, unit }: Column, value: unknown): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value !== "string") return [JSON.stringify(value), unit].filter(Boolean).join(" ");
  return DATES[type]?.(value) ?? value;
}

function Cell({ column, row }: { column: Column; row: Item }): ReactNode {
  const texts = valuesAt(row, column.field).map((value) => cellText(column, value));
  const odd = valuesAt(row, column["odd-field"] ?? "").join(", ");
  return (
    <td>
      <div className={styles.cell}>
        {column.list === undefined
          ? texts
          : texts.map((text, index) => (
              <span key={index} className="chip">
                {text}
              </span>
            ))}
        {odd && <mark title="Not of the column's type. It is kept as written.">{odd}</mark>}
        {texts.length === 0 && !odd && <span className="muted">–</span>}
      </div>
    </td>
  );
}

interface SampleTableProps {
  preview: TableResult;
  choicesOf: (field: string) => ColumnChoices | undefined;
  targets: readonly string[];
  onChange: (field: string, changes: ColumnChoices) => void;
}

/** The first rows as they would be stored, under each column's settings. */
export function SampleTable({ preview, choicesOf, targets, onChange }: SampleTableProps): ReactNode {
  const { columns, sample, key } = preview;
  return (
    <ScrollArea label="The columns and their first rows">
      <table className={`table ${styles.sample}`}>
        <thead>
          <tr>
            {columns.map(({ field, label }) => (
              <th key={field} scope="col">
                {label} {field === key && <mark>Key</mark>}
                <code>{field}</code>
              </th>
            ))}
          </tr>
          <tr>
            {columns.map((column) => (
              <td key={column.field}>
                <ColumnSettings
                  column={column}
                  choices={choicesOf(column.field) ?? {}}
                  targets={targets}
                  onChange={(changes) => onChange(column.field, changes)}
                />
              </td>
            ))}
          </tr>
        </thead>
        <tbody>
          {sample.slice(0, ROWS_SHOWN).map((row, index) => (
            <tr key={index}>
              {columns.map((column) => (
                <Cell key={column.field} column={column} row={row} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}
