import type { Declarations } from "../../../lib/features/datasets/types.ts";
import { withParams } from "../../_lib/urls.ts";

/** The user's import options for one column. `auto` overrides what an earlier import declared. */
export type ColumnChoices = Partial<Record<keyof Declarations, string>>;

/** The user's import options for the file. The importer detects any that is empty. */
export type FileChoices = Partial<
  Record<"name" | "key" | "encoding" | "separator" | "header-row" | "totals-row" | "replace", string>
>;

export interface Choices {
  readonly file: FileChoices;
  readonly columns: ReadonlyMap<string, ColumnChoices>;
}

export const NO_CHOICES: Choices = { file: {}, columns: new Map() };

const LAYOUT_OPTIONS = ["encoding", "separator", "header-row"];

/** A new encoding, separator or header row changes the columns, so it resets the key and the column options. */
export function withFileChoices({ file, columns }: Choices, changes: FileChoices): Choices {
  if (!LAYOUT_OPTIONS.some((option) => option in changes)) return { file: { ...file, ...changes }, columns };
  return { file: { ...file, key: undefined, ...changes }, columns: new Map() };
}

export function withColumnChoices({ file, columns }: Choices, field: string, changes: ColumnChoices): Choices {
  return { file, columns: new Map(columns).set(field, { ...columns.get(field), ...changes }) };
}

/** The import route under these choices. */
export function importUrl({ file, columns }: Choices): string {
  const options: Record<string, string[]> = { progress: ["true"] };
  for (const [option, text] of Object.entries(file)) if (text) options[option] = [text];
  for (const [field, choices] of columns) {
    for (const [option, text] of Object.entries(choices)) {
      const isHalfTyped = option === "century" && text.length < 4;
      if (!isHalfTyped) (options[option] ??= []).push(`${field}:${text}`);
    }
  }
  return withParams("/api/datasets", options);
}
