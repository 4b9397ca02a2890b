import { attributeCounts } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import type { Edn } from "../../../edn/index.ts";
import { fileError, type InputFile, Pacer, readTable, sha256OfFile } from "../../../files/index.ts";
import { fieldNames } from "../../../files/typing/field-names.ts";
import { typeTable } from "../../../files/typing/typed-table.ts";
import { numbersItsRows, type Question, type TypedTable } from "../../../files/typing/types.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { datasetNamed } from "../catalog.ts";
import { checkNameIsFree, datasetName, nameTaken } from "../names.ts";
import { targetKeys } from "../references.ts";
import { attributeOf, type Dataset } from "../types.ts";
import { type DatasetTransaction, type RowChanges, writeDataset } from "../write/index.ts";
import { appendRows, checkCanAppend } from "./append.ts";
import { type ImportOptions, OptionsByTable } from "./options.ts";

export interface PreparedImport {
  readonly dataset: Dataset;
  readonly table: TypedTable;
  /** Whether a dataset of this name is there to be updated. */
  readonly exists: boolean;
  readonly questions: readonly Question[];
  /** Writes the import to a draft. It has no other side effect, so the store may retry it. */
  readonly build: (draft: DatasetTransaction, onProgress?: (fraction: number) => void) => Promise<RowChanges>;
}

/** What the tables of one import have in common. */
export interface Shared {
  readonly pacer: Pacer;
  readonly columnOptions: OptionsByTable;
  /** The keys that another table of this import will have. Undefined if `target` is not one of them. */
  readonly keysOf: (target: string) => Promise<readonly Edn[] | undefined>;
}

/** The share of preparing a table that goes to reading it. The rest goes to typing. */
const READING = 0.65;

/**
 * Reads and types one table, before any transaction begins. Without a database, names and references go unchecked.
 * Progress runs from 0 to 1 over this work alone.
 */
export async function prepareImport(
  file: InputFile,
  options: ImportOptions,
  db?: Db,
  shared?: Shared,
): Promise<PreparedImport> {
  const { onProgress, signal } = options;
  const name = datasetName(options.name, file.name);
  const { pacer, columnOptions } = shared ?? {
    pacer: new Pacer(signal),
    columnOptions: new OptionsByTable(options, [name]),
  };
  const previous = db && datasetNamed(db, name);
  if (db && !previous) checkNameIsFree(db, name);
  if (options.append && options.replace) {
    throw new ExplorerError("The options append and replace cannot be given together.", { code: "invalid-option" });
  }
  const inherited = options.replace ? undefined : previous;
  const append = options.append === true && inherited !== undefined;

  const isHeader =
    inherited && ((cells: readonly string[]): boolean => inherited.columns.every(({ label }) => cells.includes(label)));
  const read = await readTable(
    file,
    { ...options, isHeader, onProgress: (done) => onProgress?.("Reading", done * READING) },
    pacer,
  );
  if (read.lines.length === 0) {
    const skipped = options.skipBadRows && read.notes.some(({ action }) => action === "dropped");
    const cause = skipped
      ? "none of its rows can be read."
      : `there are no rows${read.headerRow ? " under the header" : ""}.`;
    throw fileError(file.name, cause, { code: "no-rows", line: read.headerRow || undefined });
  }
  const fields = fieldNames(read.header);
  const own = columnOptions.for(name, fields);
  if (inherited) checkIsSameTable(inherited, new Set(fields), own.key);
  const table = await typeTable(
    read,
    {
      ...{ ...own, name, append, previous: inherited, skipBadRows: options.skipBadRows },
      keysOf: async (target) => (target !== name && (await shared?.keysOf(target))) || (db && targetKeys(db, target)),
      hasValues: db && ((field) => attributeCounts(db).has(attributeOf(name, field))),
      onProgress: (done) => onProgress?.("Finding types", READING + done * (1 - READING)),
    },
    pacer,
  );
  if (append) checkCanAppend(file.name, inherited, table);

  // The dataset's own export has its row numbers in a column. They stay an added field all the same.
  const keepsNumbers = inherited !== undefined && numbersItsRows(inherited) && own.key === undefined;
  const columns = table.columns.filter(
    ({ field, type }) => !(keepsNumbers && field === table.key && type === "integer"),
  );
  const dataset = { name, file: file.name, sha256: await sha256OfFile(file), key: table.key, columns };
  return prepared(dataset, table, { exists: previous !== undefined, append, signal });
}

/** Apart from `prepareImport`, so that the closure does not keep the file's text in memory. */
function prepared(
  dataset: Dataset,
  table: TypedTable,
  { exists, append, signal }: { exists: boolean; append: boolean; signal?: AbortSignal },
): PreparedImport {
  const questions = table.columns.flatMap(({ question }) => question ?? []);
  const build: PreparedImport["build"] = async (draft, onProgress) => {
    checkAnswered(dataset.file, questions);
    const previous = datasetNamed(draft.db, dataset.name);
    if (!previous) checkNameIsFree(draft.db, dataset.name);
    else if (!exists) throw nameTaken(dataset.name, "a dataset that was imported meanwhile");
    const job = { dataset, table, previous, signal, onProgress };
    return append && previous ? appendRows(draft, { ...job, previous }) : writeDataset(draft, job);
  };
  return { dataset, table, exists, questions, build };
}

/**
 * Refuses a file that lacks the dataset's key or most of its columns. Importing it would delete every row, and is
 * probably a mistake.
 */
function checkIsSameTable(previous: Dataset, fields: ReadonlySet<string>, key: string | undefined): void {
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

/** Throws if any column is ambiguous, and names the options that would settle it. */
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
