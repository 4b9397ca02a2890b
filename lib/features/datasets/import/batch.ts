// Prepares several tables for one transaction, so that all are imported or none.

import { valueAt } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import type { Edn } from "../../../edn/index.ts";
import { type InputFile, Pacer } from "../../../files/index.ts";
import type { Origin } from "../../../store/types.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { datasetNamed } from "../catalog.ts";
import { datasetName } from "../names.ts";
import { targetKeys } from "../references.ts";
import { type DatasetTransaction, DryRun, type RowChanges } from "../write/index.ts";
import { offerReferences, type ReferenceOffer } from "./offers.ts";
import { type ImportOptions, OptionsByTable } from "./options.ts";
import { type PreparedImport, prepareImport, type Shared } from "./prepare.ts";

export interface PreparedBatch {
  /** In the order of the files, as are the other lists. */
  readonly imports: readonly PreparedImport[];
  readonly offers: readonly (readonly ReferenceOffer[])[];
  readonly origin: Origin;
  /** Writes every table to a draft. It has no other side effect, so the store may retry it. */
  readonly build: (draft: DatasetTransaction) => Promise<RowChanges[]>;
  /** Counts the rows that would be added, changed and removed, and stores nothing. Empty while a question is open. */
  readonly predict: () => Promise<RowChanges[]>;
}

/** Where reading and then indexing end on the progress bar, roughly in proportion to their time. */
const [READ, INDEXED] = [0.4, 0.8];

/** `files` must be unpacked. Without a database, names and references to stored tables go unchecked. */
export async function prepareBatch(
  files: readonly InputFile[],
  options: ImportOptions,
  db?: Db,
): Promise<PreparedBatch> {
  const names = files.map((file) => datasetName(options.name, file.name));
  checkNames(files, names, options);
  const pacer = new Pacer(options.signal);
  const columnOptions = new OptionsByTable(options, names);
  const imports: PreparedImport[] = [];
  /** The indexes of the prepared files, each after those that it refers to. */
  const order: number[] = [];
  const started = new Set<number>();

  async function prepare(index: number): Promise<PreparedImport> {
    if (index in imports) return imports[index];
    started.add(index);
    const file = files[index];
    const onProgress = (step: string, done: number): void =>
      options.onProgress?.(
        files.length > 1 ? `${step} (${file.name})` : step,
        (READ * (order.length + done)) / files.length,
      );
    const sheet = files.length === 1 || /\.xls[xm]$/i.test(file.name) ? options.sheet : undefined;
    imports[index] = await prepareImport(file, { ...options, sheet, onProgress }, await dbBefore(index), shared);
    order.push(index);
    return imports[index];
  }

  /** A file that is appended to the same dataset as an earlier one must see that one's columns and rows. */
  let appended: DatasetTransaction | undefined;
  async function dbBefore(index: number): Promise<Db | undefined> {
    const earlier = index > 0 ? names.lastIndexOf(names[index], index - 1) : -1;
    const last = earlier < 0 ? undefined : await prepare(earlier);
    if (!db || !last || last.questions.length > 0) return db;
    await last.build((appended ??= new DryRun(db)));
    return appended.db;
  }

  const shared: Shared = {
    pacer,
    columnOptions,
    async keysOf(target) {
      const index = names.lastIndexOf(target);
      if (index < 0) return undefined;
      const stored = db && datasetNamed(db, target) ? db : undefined;
      if (started.has(index) && !(index in imports)) {
        if (stored) return undefined;
        const hint = "Import them without one of the references first, and then again with it.";
        throw new ExplorerError(`The new table ${target} and another refer to each other.`, {
          code: "unknown-reference",
          hint,
        });
      }
      const own = await keysOfTable(await prepare(index), pacer);
      return options.append && stored ? own.concat(targetKeys(stored, target)) : own;
    },
  };
  for (const index of files.keys()) await prepare(index);
  columnOptions.checkAllUsed();
  return batchOf(imports, order, await offerReferences(imports, db, pacer), options, db);
}

function batchOf(
  imports: readonly PreparedImport[],
  order: readonly number[],
  offers: PreparedBatch["offers"],
  { onProgress }: ImportOptions,
  db: Db | undefined,
): PreparedBatch {
  async function build(draft: DatasetTransaction): Promise<RowChanges[]> {
    const changes: RowChanges[] = [];
    for (const [step, index] of order.entries()) {
      const report = (done: number): void =>
        onProgress?.("Indexing", READ + ((INDEXED - READ) * (step + done)) / order.length);
      changes[index] = await imports[index].build(draft, report);
    }
    onProgress?.("Storing", INDEXED);
    return changes;
  }
  async function predict(): Promise<RowChanges[]> {
    if (imports.some(({ questions }) => questions.length > 0)) return [];
    if (db && imports.some(({ exists }) => exists)) return build(new DryRun(db));
    return imports.map(({ table }) => ({ added: table.rowCount, changed: 0, removed: 0, unchanged: 0 }));
  }
  const files = imports.map(({ dataset }) => ({ name: dataset.file, sha256: dataset.sha256 }));
  return { imports, offers, origin: { kind: "files", files }, build, predict };
}

function checkNames(files: readonly InputFile[], names: readonly string[], { append }: ImportOptions): void {
  const again = names.findIndex((name, index) => names.indexOf(name) < index);
  if (again < 0 || append) return;
  const first = files[names.indexOf(names[again])];
  throw new ExplorerError(`${first.name} and ${files[again].name} would both become the dataset ${names[again]}.`, {
    code: "name-taken",
    kind: "conflict",
    hint: "Import them one at a time under different names, or join them with the append option.",
  });
}

async function keysOfTable({ table }: PreparedImport, pacer: Pacer): Promise<Edn[]> {
  const column = table.columns.find(({ field }) => field === table.key);
  const keys: Edn[] = [];
  await pacer.each(table.rowCount, (row) => keys.push((column && valueAt(column.values, row)) ?? row + 1));
  return keys;
}
