import { NO_CODE } from "../../datalog/host.ts";
import type { Edn } from "../../edn/index.ts";
import type { Pacer } from "../pacer.ts";
import { CellKind, type TextTable } from "../table/text-table.ts";
import { type ColumnOptions, fieldNamed } from "./declarations.ts";
import { claimField } from "./field-names.ts";
import {
  flagFieldOf,
  isExportOf,
  isRowNumber,
  nameColumns,
  type NamedColumn,
  splitFlags,
  withoutOddFields,
} from "./named-columns.ts";
import type { ColumnJob } from "./type-column.ts";
import { type Declarations, numbersItsRows, type TableSchema } from "./types.ts";

export interface TypingOptions extends ColumnOptions {
  /** The name by which a reference column points to rows of this same table. */
  readonly name: string;
  /** A column, or `none` to number the rows. */
  readonly key?: string;
  /**
   * The keys that a reference to `target` may name, apart from those in this file. Where they are not known, references
   * stay as written.
   */
  readonly keysOf?: (target: string) => Promise<readonly Edn[] | undefined>;
  /** The table as last imported, whose key and declarations still hold. */
  readonly previous?: TableSchema;
  /** Whether a field of the last import has any stored value. */
  readonly hasValues?: (field: string) => boolean;
  /** The rows are to join those of the last import. */
  readonly append?: boolean;
  /** Leaves out the rows whose key is missing or repeated. */
  readonly skipBadRows?: boolean;
  readonly onProgress?: (fraction: number) => void;
}

export const NO_KEY = "none";

/** What is known about each column before it is typed, and the key that the user or the last import asks for. */
export async function planColumns(
  table: TextTable,
  { key, previous, hasValues, append = false }: TypingOptions,
  byField: ReadonlyMap<string, Declarations>,
  taken: Set<string>,
  pacer: Pacer,
): Promise<{ jobs: ColumnJob[]; wantedKey?: string }> {
  let named = nameColumns(table);
  const mayBeExport = previous !== undefined && isExportOf(previous, named);
  if (mayBeExport) named = await withoutOddFields(named, previous, table.lines, pacer);
  const isOwnNumber = mayBeExport && key === undefined && !append && (await isRowNumber(named[0], previous, pacer));
  if (isOwnNumber) named = named.slice(1);
  for (const field of taken) if (mayBeExport && !named.some((column) => column.field === field)) taken.delete(field);

  const fields = named.map(({ field }) => field);
  const inherited =
    previous && (numbersItsRows(previous) && !mayBeExport ? undefined : fields.find((field) => field === previous.key));
  const asked = key ?? inherited ?? (previous && numbersItsRows(previous) ? NO_KEY : undefined);
  const wantedKey = asked === undefined || asked === NO_KEY ? asked : fieldNamed(asked, fields, "key");

  const earlier = new Map(previous?.columns.map((column) => [column.field, column]));
  const jobOf = (column: NamedColumn): ColumnJob => {
    const before = earlier.get(column.field);
    // The last import's type is preferred, unless the column was empty then or that type was declared and not detected.
    const isDetected = hasValues?.(column.field) && before?.declared.type === undefined;
    const declared = { ...before?.declared, ...byField.get(column.field) };
    const isKey = column.field === wantedKey;
    return { ...column, declared, previous: isDetected ? before : undefined, isKey, isAppended: append, mayBeExport };
  };
  const jobs: ColumnJob[] = [];
  for (const job of named.map(jobOf)) {
    const type = job.declared.type ?? job.previous?.type ?? "decimal";
    const isPlain = job.declared.list === undefined && job.declared.reference === undefined;
    const mayHaveFlags = isPlain && (type === "integer" || type === "decimal") && job.column.kinds !== CellKind.text;
    const parts = (mayHaveFlags && (await splitFlags(job, table.lines, taken, pacer))) || [job];
    // A file without flags does not take the field for them away.
    const flags = earlier.get(flagFieldOf(job.field));
    if (flags?.label.endsWith(", flag") && !taken.has(flags.field)) {
      const column = { texts: [], codes: new Int32Array(table.lines.length).fill(NO_CODE), kinds: CellKind.text };
      parts.push({ field: claimField(flags.field, taken), label: flags.label, column });
    }
    jobs.push(...parts.map(jobOf));
  }
  return { jobs, wantedKey };
}
