import type { ReactNode } from "react";
import type { ColumnType } from "../../../lib/features/datasets/types.ts";
import { ChoiceSelect, type Options } from "./choice-select.tsx";
import type { ColumnChoices } from "./choices.ts";
import styles from "./import.module.css";
import type { TableResult } from "./upload.ts";

const TYPES: Record<ColumnType, string> = {
  integer: "Integer",
  decimal: "Decimal",
  boolean: "Yes or no",
  date: "Date",
  month: "Month",
  instant: "Date and time",
  category: "Category",
  text: "Text",
};

export const DECIMAL_MARKS: Options = [
  ["point", "Point: 1,234.5"],
  ["comma", "Comma: 1.234,5"],
];

export const DATE_ORDERS: Options = [
  ["dmy", "Day first"],
  ["mdy", "Month first"],
  ["ymd", "Year first"],
];

const AUTO = "auto";
const REFERENCE = "reference:";

interface ColumnSettingsProps {
  column: TableResult["columns"][number];
  choices: ColumnChoices;
  /** The resources that a column may refer to. */
  targets: readonly string[];
  onChange: (changes: ColumnChoices) => void;
}

function currentType({ column, choices: { type, reference } }: ColumnSettingsProps): string {
  if (type !== undefined && type !== AUTO) return type;
  const target = reference !== undefined && reference !== AUTO ? reference : column.reference;
  return target === undefined ? column.type : REFERENCE + target;
}

/** How the cells of a number or a date are written. */
function Notation({ column: { label, type }, choices, onChange }: ColumnSettingsProps): ReactNode {
  const isNumber = type === "integer" || type === "decimal";
  if (!isNumber && type !== "date" && type !== "month" && type !== "instant") return null;
  const [option, title, options] = isNumber
    ? (["decimal", "Decimal mark", DECIMAL_MARKS] as const)
    : (["date-order", "Order", DATE_ORDERS] as const);
  return (
    <details>
      <summary>Notation</summary>
      <ChoiceSelect
        label={title}
        fullLabel={`${title} of ${label}`}
        value={choices[option] ?? AUTO}
        options={[[AUTO, "As found"], ...options]}
        onChange={(value) => onChange({ [option]: value })}
      />
      {!isNumber && (
        <label className="field">
          <span className="eyebrow">Two-digit years from</span>
          <input
            className="input"
            inputMode="numeric"
            maxLength={4}
            placeholder="1930"
            value={choices.century ?? ""}
            onChange={({ target }) => onChange({ century: target.value })}
          />
        </label>
      )}
    </details>
  );
}

/** The controls for one column's type, list separator and notation. */
export function ColumnSettings(props: ColumnSettingsProps): ReactNode {
  const { column, choices, targets, onChange } = props;
  const list = choices.list ?? column.list ?? AUTO;
  return (
    <div className={styles.column}>
      <ChoiceSelect
        label=""
        fullLabel={`Type of ${column.label}`}
        value={currentType(props)}
        options={[...Object.entries(TYPES), ...targets.map((name) => [REFERENCE + name, `Refers to ${name}`] as const)]}
        onChange={(value) =>
          onChange(
            value.startsWith(REFERENCE)
              ? { type: AUTO, reference: value.slice(REFERENCE.length) }
              : { type: value, reference: AUTO },
          )
        }
      />
      <div className={styles.list}>
        <label>
          <input
            type="checkbox"
            aria-label={`${column.label} is a list`}
            checked={list !== AUTO}
            onChange={({ target }) => onChange({ list: target.checked ? "" : AUTO })}
          />{" "}
          List
        </label>
        {list !== AUTO && (
          <label>
            split at{" "}
            <input
              className="input"
              maxLength={3}
              placeholder={column.list === "\n" ? "↵" : column.list}
              value={choices.list ?? ""}
              onChange={({ target }) => onChange({ list: target.value })}
            />
          </label>
        )}
      </div>
      <Notation {...props} />
    </div>
  );
}
