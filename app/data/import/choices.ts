import type { Declarations } from "../../../lib/features/datasets/types.ts";
import { withParams } from "../../_lib/urls.ts";

/** The user's import options for one column. `auto` overrides what an earlier import declared. */
export type ColumnChoices = Partial<Record<keyof Declarations, string>>;

/** The user's import options for the file. The importer detects any that is empty. */
export type FileChoices = Partial<
  Record<
    | "name"
    | "key"
    | "sheet"
    | "encoding"
    | "separator"
    | "header-row"
    | "totals-row"
    | "skip-bad-rows"
    | "append"
    | "replace",
    string
  >
>;

export interface Choices {
  readonly file: FileChoices;
  /** By field or, if several tables are imported at once, by `table/field`. */
  readonly columns: ReadonlyMap<string, ColumnChoices>;
  /** The key of each of several tables. */
  readonly keys?: Readonly<Record<string, string>>;
}

export const NO_CHOICES: Choices = { file: {}, columns: new Map() };

const LAYOUT_OPTIONS = ["sheet", "encoding", "separator", "header-row"];

/** A new sheet, encoding, separator or header row changes the columns, so it resets the key and the column options. */
export function withFileChoices(choices: Choices, changes: FileChoices): Choices {
  const { file } = choices;
  if (!LAYOUT_OPTIONS.some((option) => option in changes)) return { ...choices, file: { ...file, ...changes } };
  const headerRow = "sheet" in changes ? undefined : file["header-row"];
  return { file: { ...file, key: undefined, "header-row": headerRow, ...changes }, columns: new Map() };
}

export function withColumnChoices(choices: Choices, field: string, changes: ColumnChoices): Choices {
  const { columns } = choices;
  return { ...choices, columns: new Map(columns).set(field, { ...columns.get(field), ...changes }) };
}

/** The import route under these choices. */
export function importUrl({ file, columns, keys = {} }: Choices): string {
  const options: Record<string, string[]> = { progress: ["true"] };
  for (const [option, text] of Object.entries(file)) if (text) options[option] = [text];
  for (const [table, key] of Object.entries(keys)) (options.key ??= []).push(`${table}/${key}`);
  for (const [field, choices] of columns) {
    for (const [option, text] of Object.entries(choices)) {
      const isHalfTyped = option === "century" && text.length < 4;
      if (!isHalfTyped) (options[option] ??= []).push(`${field}:${text}`);
    }
  }
  return withParams("/api/datasets", options);
}
