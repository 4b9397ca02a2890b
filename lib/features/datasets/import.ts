import {
  type CsvFile,
  type CsvFormat,
  type CsvLimits,
  fileError,
  readTable,
  sha256,
  type TextTable,
} from "../../files/csv/index.ts";
import { type Db, dbWith, type TxInput } from "../../datalog/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Origin } from "../../store/types.ts";
import { datasetNamed } from "./catalog.ts";
import type { ColumnOptions } from "./typing/declarations.ts";
import { checkNameIsFree, datasetName, fieldNames, nameTaken } from "./names.ts";
import { type TypedTable, typeTable } from "./typing/typed-table.ts";
import { type Dataset, numbersItsRows, type Question } from "./types.ts";
import { type RowChanges, writeDataset, type DatasetTransaction } from "./write.ts";

export interface ImportOptions extends CsvFormat, ColumnOptions {
  /** Defaults to the file's name. */
  readonly name?: string;
  /** A column, or `none` to number the rows. */
  readonly key?: string;
  /** Lets a different table take an existing dataset's place, and forgets that one's key and declarations. */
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
  /** Has no effect but on the draft, so the store may run it again. */
  readonly build: (draft: DatasetTransaction) => Promise<RowChanges>;
}

/** Where each step begins and ends in the whole, roughly by time. */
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
    db,
    previous: inherited,
    onProgress: progress("Finding types"),
  });

  const dataset = { name, file: file.name, sha256: sha256(file.bytes), key: table.key, columns: table.columns };
  const questions = table.columns.flatMap(({ question }) => question ?? []);

  const build = async (draft: DatasetTransaction): Promise<RowChanges> => {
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

/** An unrelated file under a name in use is far likelier a slip than a wish to lose every row. */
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

/** What an import would do to the rows, without doing it. Undefined while it has questions. */
export async function predictChanges(
  db: Db,
  { exists, table, questions, build }: PreparedImport,
): Promise<RowChanges | undefined> {
  if (questions.length > 0) return undefined;
  if (!exists) return { added: table.rowCount, changed: 0, removed: 0, unchanged: 0 };
  const writer = { db, apply: (data: TxInput): Db => (writer.db = dbWith(writer.db, data)) };
  return build(writer);
}
