import { differenceOf, differingEntities, idSetOf, NO_IDS, unionOf } from "../../../datalog/bulk/index.ts";
import { type ColumnVector, NONE } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import type { TypedTable } from "../../../files/typing/types.ts";
import { runYielding, yieldToEventLoop } from "../../../store/batching.ts";
import type { Task } from "../../../support/task.ts";
import { fieldAttributes } from "../attributes.ts";
import { attributeOf, type Dataset, positionAttribute } from "../types.ts";
import { matchRows, plainColumns, referenceColumn } from "./columns.ts";
import { appendPositions, assignPositions } from "./positions.ts";
import { removeRows, rowEntities } from "./remove.ts";
import { writeSchema } from "./schema.ts";
import type { DatasetTransaction } from "./transaction.ts";

export interface RowChanges {
  readonly added: number;
  readonly changed: number;
  readonly removed: number;
  readonly unchanged: number;
}

export interface ImportJob {
  readonly dataset: Dataset;
  readonly table: TypedTable;
  readonly previous?: Dataset;
  /**
   * Keeps the rows that the table lacks, and puts its new rows after them. The dataset then has every attribute of
   * `previous`, declared as before, and perhaps more.
   */
  readonly append?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

/**
 * Makes the dataset's rows those of the table. A row that keeps its key keeps its entity, and so its history. One
 * transaction may write several tables, each after those that it refers to.
 */
export async function writeDataset(writer: DatasetTransaction, job: ImportJob): Promise<RowChanges> {
  const { dataset, table, previous, append } = job;
  const before = writer.db;
  const matched = await runYielding(matchRows(before, attributeOf(dataset.name, dataset.key), table));
  const kept = idSetOf(matched.filter((entity) => entity !== NONE));
  await yieldToEventLoop();
  const removed = previous && !append ? differenceOf(rowEntities(before, previous), kept) : NO_IDS;
  if (previous) await removeRows(writer, previous, removed);
  await writeSchema(writer, dataset, previous);

  const newIds = await writer.newEntityIds(table.rowCount - kept.length);
  let added = 0;
  const entities = matched.map((entity) => (entity === NONE ? newIds[added++] : entity));
  await writeColumns(writer, job, entities, await runYielding(positionsOf(before, job, matched)));

  const fields = [...fieldAttributes(dataset).keys(), ...(previous ? fieldAttributes(previous).keys() : [])];
  const changed = await runYielding(countChanged(before, writer.db, new Set(fields), kept));
  return { added, changed, removed: removed.length, unchanged: kept.length - changed };
}

async function writeColumns(
  writer: DatasetTransaction,
  { dataset, table, signal, onProgress }: ImportJob,
  entities: Int32Array,
  positions: Float64Array,
): Promise<void> {
  const plain = plainColumns(table);
  const links = table.columns.filter(({ type }) => type === "reference");
  const columns = new Map<string, ColumnVector | null>();
  for (const attribute of fieldAttributes(dataset).keys()) columns.set(attribute, null);
  for (const [field, values] of plain) columns.set(attributeOf(dataset.name, field), values);
  for (const { field } of links) columns.delete(attributeOf(dataset.name, field));
  columns.set(positionAttribute(dataset.name), { kind: "number", numbers: positions });

  let done = 0;
  const write = async (attribute: string, values: ColumnVector | null): Promise<void> => {
    signal?.throwIfAborted();
    await writer.applyRows({ entities, columns: new Map([[attribute, values]]) });
    onProgress?.(++done / (columns.size + links.length));
  };
  for (const [attribute, values] of columns) await write(attribute, values);
  // References come last, as they may be to rows of this same import.
  for (const link of links) {
    const values = await runYielding(referenceColumn(writer.db, link, table.rowCount));
    await write(attributeOf(dataset.name, link.field), values);
  }
}

function* positionsOf(db: Db, { dataset, append }: ImportJob, matched: Int32Array): Task<Float64Array> {
  yield;
  const index = db.index(positionAttribute(dataset.name));
  const numberOf = (value: number): number => (value === NONE ? NaN : Number(db.values.decode(value)));
  const stored = new Float64Array(matched.length).map((_, row) => numberOf(index?.firstValue(matched[row]) ?? NONE));
  yield;
  if (!append) return assignPositions(stored);
  const last = index?.scan().values.reduce((highest, value) => Math.max(highest, numberOf(value)), 0);
  return appendPositions(stored, last ?? 0);
}

function* countChanged(before: Db, after: Db, attributes: Iterable<string>, entities: Int32Array): Task<number> {
  const none = { entities: NO_IDS, values: NO_IDS };
  let changed = NO_IDS;
  for (const name of attributes) {
    const [was, is] = [before, after].map((db) => db.index(name)?.scan() ?? none);
    if (was !== is) changed = unionOf(changed, differingEntities(entities, was, is));
    yield;
  }
  return changed.length;
}
