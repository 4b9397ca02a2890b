import type { FileLimits, FormatOptions } from "../../../files/index.ts";
import type { ColumnOptions } from "../../../files/typing/declarations.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { slug } from "../../../support/slug.ts";

export interface ImportOptions extends FormatOptions, ColumnOptions {
  /** Defaults to the file's name. */
  readonly name?: string;
  /** A column, or `none` to number the rows. Of several that apply to a table, the last counts. */
  readonly key?: string | readonly string[];
  /** Allows an unrelated table to replace the dataset of this name, whose key and declarations are then forgotten. */
  readonly replace?: boolean;
  /** Keeps the dataset's rows that the file does not have. */
  readonly append?: boolean;
  /** Tables that the options may also be meant for, but that are left out as they have not changed. */
  readonly unchanged?: readonly string[];
  readonly limits?: FileLimits;
  readonly signal?: AbortSignal;
  /** `fraction` runs from 0 to 1 over the whole import. */
  readonly onProgress?: (step: string, fraction: number) => void;
}

const COLUMN_OPTIONS = ["key", "type", "list", "reference", "date-order", "century", "decimal"] as const;
type ColumnOption = (typeof COLUMN_OPTIONS)[number];

const entriesOf = (options: ImportOptions, option: ColumnOption): string[] => [options[option] ?? []].flat();

const namesColumn = (option: ColumnOption, entry: string): boolean =>
  option === "key" ? entry !== "none" : entry.includes(":") || ["type", "list", "reference"].includes(option);

/**
 * Shares the column options out among the tables of one import. `price:text` is for every table that has the column,
 * and `orders/price:text` for that table alone.
 */
export class OptionsByTable {
  private readonly options: ImportOptions;
  private readonly tables: ReadonlySet<string>;
  private readonly used = new Set<string>();

  constructor(options: ImportOptions, tables: readonly string[]) {
    this.options = options;
    this.tables = new Set([...tables, ...(options.unchanged ?? [])]);
  }

  for(table: string, fields: readonly string[]): ColumnOptions & { key?: string } {
    const own = (option: ColumnOption): string[] =>
      entriesOf(this.options, option).flatMap((entry) => {
        const column = slug(option === "key" ? entry : entry.split(":")[0]);
        const [, prefix = "", rest = ""] = /^([^/:]+)\/(.+)$/s.exec(entry) ?? [];
        const isQualified = this.tables.has(prefix) && !fields.includes(column);
        const isForAll = this.tables.size === 1 || !namesColumn(option, entry);
        if (!(isQualified ? prefix === table : isForAll || fields.includes(column))) return [];
        this.used.add(`${option} ${entry}`);
        return isQualified ? rest : entry;
      });
    return { ...Object.fromEntries(COLUMN_OPTIONS.map((option) => [option, own(option)])), key: own("key").at(-1) };
  }

  /** Throws if an option names a column that no table had. */
  checkAllUsed(): void {
    if (this.options.unchanged?.length) return;
    for (const option of COLUMN_OPTIONS) {
      const unused = entriesOf(this.options, option).find((entry) => !this.used.has(`${option} ${entry}`));
      if (unused === undefined) continue;
      throw new ExplorerError(`The option ${option} names the column "${unused.split(":")[0]}", which no file has.`, {
        code: "unknown-column",
        data: { option },
      });
    }
  }
}
