import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { slug } from "../../support/slug.ts";
import type { DecimalMark } from "../cells/numbers.ts";
import { DATE_ORDERS } from "../cells/written-dates.ts";
import { COLUMN_TYPES, type Declarations } from "./types.ts";

type Option = keyof Declarations;

/** Options as the user wrote them, each as `COLUMN:VALUE`. `COLUMN:auto` cancels what an earlier import declared. */
export type ColumnOptions = { readonly [Name in Option]?: readonly string[] };

const DECIMAL_MARKS = new Map<string, DecimalMark>([
  ["point", "."],
  [".", "."],
  ["comma", ","],
  [",", ","],
]);

const READERS: { readonly [Name in Option]-?: { expects: string; read(text: string): Declarations[Name] } } = {
  type: { expects: COLUMN_TYPES.join(", "), read: (text) => COLUMN_TYPES.find((type) => type === text) },
  list: { expects: "the text between the items", read: (text) => text },
  reference: { expects: "heroes or a dataset's name", read: (text) => slug(text) || undefined },
  decimal: { expects: "point or comma", read: (text) => DECIMAL_MARKS.get(text) },
  "date-order": { expects: DATE_ORDERS.join(", "), read: (text) => DATE_ORDERS.find((order) => order === text) },
  century: {
    expects: "a first year, such as 1930",
    read: (text) => (/^[12]\d{3}$/.test(text) ? Number(text) : undefined),
  },
};

/** These options may be given without a column, and then apply to every column that is ambiguous. */
const TABLE_WIDE_OPTIONS: readonly Option[] = ["decimal", "date-order", "century"];

interface ParsedOptions {
  /** An option whose value is undefined cancels an earlier import's declaration. */
  readonly byField: ReadonlyMap<string, Declarations>;
  readonly defaults: Declarations;
}

export function readDeclarations(options: ColumnOptions, fields: readonly string[]): ParsedOptions {
  const byField = new Map<string, Declarations>();
  let defaults: Declarations = {};
  for (const option of Object.keys(READERS) as Option[]) {
    for (const entry of options[option] ?? []) {
      const [, column = entry, text] = /^([^:]*):(.*)$/s.exec(entry) ?? [];
      if (text === undefined && TABLE_WIDE_OPTIONS.includes(option)) {
        defaults = { ...defaults, [option]: readValue(option, entry) };
      } else {
        const field = fieldNamed(column, fields, option);
        byField.set(field, {
          ...byField.get(field),
          [option]: text === "auto" ? undefined : readValue(option, text ?? ""),
        });
      }
    }
  }
  return { byField, defaults };
}

function readValue(option: Option, text: string): Declarations[Option] {
  const value = READERS[option].read(text);
  if (value !== undefined) return value;
  throw new ExplorerError(
    `The option ${option} takes COLUMN:VALUE, with ${READERS[option].expects} for VALUE; not "${text}".`,
    {
      code: "invalid-option",
      data: { option },
    },
  );
}

/** A column may be named by its field or its header. */
export function fieldNamed(column: string, fields: readonly string[], option: string): string {
  const field = slug(column);
  if (fields.includes(field)) return field;
  throw new ExplorerError(`The option ${option} names the column "${column}", which the file does not have.`, {
    code: "unknown-column",
    hint: didYouMean(field, fields) ?? `Its columns are ${fields.join(", ")}.`,
    data: { option },
  });
}
