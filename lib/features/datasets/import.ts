import { attributeCounts } from "../../datalog/host.ts";
import { type Db, dbWith, type TxInput } from "../../datalog/index.ts";
import {
  type CsvFile,
  type CsvFormat,
  type CsvLimits,
  fileError,
  readTable,
  sha256,
  type TextTable,
} from "../../files/csv/index.ts";
import type { ColumnOptions } from "../../files/typing/declarations.ts";
import { fieldNames } from "../../files/typing/field-names.ts";
import { typeTable } from "../../files/typing/typed-table.ts";
import { numbersItsRows, type Question, type TypedTable } from "../../files/typing/types.ts";
import type { Origin } from "../../store/types.ts";
import { ExplorerError } from "../../support/errors.ts";
import { datasetNamed } from "./catalog.ts";
import { checkNameIsFree, datasetName, nameTaken } from "./names.ts";
import { targetKeys } from "./references.ts";
import { attributeOf, type Dataset } from "./types.ts";
import { type DatasetTransaction, type RowChanges, writeDataset } from "./write.ts";

export interface ImportOptions extends CsvFormat, ColumnOptions {
  /** Defaults to the file's name. */
  readonly name?: string;
  /** A column, or `none` to number the rows. */
  readonly key?: string;
  /** Allows an unrelated table to replace the dataset of this name, whose key and declarations are then forgotten. */
  readonly replace?: boolean;
  readonly limits?: CsvLimits;
  readonly signal?: AbortSignal;
  /** `fraction` runs from 0 to 1 over the whole import. */
  readonly onProgress?: (step: string, fraction: number) => void;
}

export interface PreparedImport {
  readonly dataset: Dataset;
  readonly table: TypedTable;
  /** Whether a dataset of this name is there to be updated. */
  readonly exists: boolean;
  readonly questions: readonly Question[];
  readonly origin: Origin;
  /** Writes the import to a draft. It has no other side effect, so the store may retry it. */
  readonly build: (draft: DatasetTransaction) => Promise<RowChanges>;
}

/** The part of the progress bar that each step fills, roughly in proportion to its time. */
const STEPS = { Reading: [0, 0.15], "Finding types": [0.15, 0.25], Indexing: [0.25, 0.7], Storing: [0.7, 1] } as const;

/** Reads and types a file, before any transaction begins. Without a database, names and references go unchecked. */
export async function prepareImport(file: CsvFile, options: ImportOptions, db?: Db): Promise<PreparedImport> {
  const progress = (step: keyof typeof STEPS) => (fraction: number) =>
    options.onProgress?.(step, STEPS[step][0] + fraction * (STEPS[step][1] - STEPS[step][0]));
  const name = datasetName(options.name, file.name);
  const previous = db && datasetNamed(db, name);
  if (db && !previous) checkNameIsFree(db, name);

  const read = await readTable(file, { ...options, onProgress: progress("Reading") });
  if (read.rows.length === 0)
    throw fileError(file.name, "there are no rows under the header.", { code: "no-rows", line: read.headerRow });
  const inherited = options.replace ? undefined : previous;
  if (inherited) checkIsSameTable(inherited, read, options);
  const table = await typeTable(read, {
    ...options,
    name,
    keysOf: db && ((target) => targetKeys(db, target)),
    previous: inherited,
    hasValues: db && ((field) => attributeCounts(db).has(attributeOf(name, field))),
    onProgress: progress("Finding types"),
  });

  const dataset = { name, file: file.name, sha256: sha256(file.bytes), key: table.key, columns: table.columns };
  const questions = table.columns.flatMap(({ question }) => question ?? []);

  const build = async (draft: DatasetTransaction): Promise<RowChanges> => {
    /** Throws if any column is ambiguous, and names the options that would settle it. */
    checkAnswered(dataset.file, questions);
    const present = datasetNamed(draft.db, name);
    if (!present) checkNameIsFree(draft.db, name);
    else if (!previous) throw nameTaken(name, "a dataset that was imported meanwhile");
    const changes = await writeDataset(draft, {
      dataset,
      table,
      previous: present,
      signal: options.signal,
      onProgress: progress("Indexing"),
    });
    progress("Storing")(0);
    return changes;
  };
  const origin = { kind: "files", files: [{ name: dataset.file, sha256: dataset.sha256 }] } as const;
  return { dataset, table, exists: previous !== undefined, questions, origin, build };
}

/**
 * Refuses a file that lacks the dataset's key or most of its columns. Importing it would delete every row, and is
 * probably a mistake.
 */
function checkIsSameTable(previous: Dataset, { header }: TextTable, { key }: ImportOptions): void {
  const fields = new Set(fieldNames(header));
  const shared = previous.columns.filter(({ field }) => fields.has(field)).length;
  const hasKey = key !== undefined || numbersItsRows(previous) || fields.has(previous.key);
  if (hasKey && shared > Math.min(previous.columns.length, fields.size) / 2) return;
  const by = `a dataset with ${hasKey ? "other columns" : `the key ${previous.key}, which this file does not have`}`;
  throw nameTaken(
    previous.name,
    by,
    "Choose another with the name option, or put this table in its place with the replace option.",
  );
}

export function checkAnswered(file: string, questions: readonly Question[]): void {
  const [first] = questions;
  if (!first) return;
  const asked = questions.map(({ line, field, message }) => `${file}, line ${line}, column ${field}: ${message}`);
  const answers = questions.map(
    ({ option, field, choices }) => `${option} (${choices.map((choice) => `${field}:${choice}`).join(" or ")})`,
  );
  throw new ExplorerError(asked.join(" "), {
    code: "ambiguous-column",
    line: first.line,
    hint: `Answer with the option ${answers.join(" and ")}, or keep the column as written with the option type (${first.field}:text).`,
    data: { file, questions },
  });
}

/**
 * Counts the rows that an import would add, change and remove, without storing anything. Undefined if a column is
 * ambiguous.
 */
export async function predictChanges(
  db: Db,
  { exists, table, questions, build }: PreparedImport,
): Promise<RowChanges | undefined> {
  if (questions.length > 0) return undefined;
  if (!exists) return { added: table.rowCount, changed: 0, removed: 0, unchanged: 0 };
  const writer = { db, apply: (data: TxInput): Db => (writer.db = dbWith(writer.db, data)) };
  return build(writer);
}
