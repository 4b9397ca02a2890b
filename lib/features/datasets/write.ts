import { setImmediate } from "node:timers/promises";
import { datoms, type Db, type TxInput } from "../../datalog/index.ts";
import { entityWith, factsOfEntity, asValueList } from "../../datalog/lookups.ts";
import { type Edn, ednEqual, type EdnRecord, isVector, kw } from "../../edn/index.ts";
import { rowAt } from "../../files/typing/typed-table.ts";
import type { TypedTable } from "../../files/typing/types.ts";
import { ExplorerError } from "../../support/errors.ts";
import { listPins, unpinning } from "../pins/index.ts";
import { allAttributes, fieldAttributes } from "./attributes.ts";
import { CATALOG_SCHEMA, columnFacts, datasetFacts, listDatasets, requireDataset } from "./catalog.ts";
import { appendPositions, assignPositions } from "./positions.ts";
import { targetAttribute } from "./references.ts";
import { attributeOf, type Dataset, positionAttribute } from "./types.ts";
import { entityRef, valueAt, valueRef } from "../../datalog/host.ts";

/** What an import writes to: a draft of the store or, in a dry run, a plain database value. */
export interface DatasetTransaction {
  readonly db: Db;
  apply(data: TxInput): unknown;
}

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

const RETRACT = kw("db/retract");
const RETRACT_ENTITY = kw("db/retractEntity");
const CELLS_AT_A_TIME = 25_000;

/**
 * Makes the dataset's rows those of the table. A row that keeps its key keeps its entity, and so its history. One
 * transaction may write several tables, each after those that it refers to.
 */
export async function writeDataset(writer: DatasetTransaction, job: ImportJob): Promise<RowChanges> {
  const { dataset, table, previous } = job;
  const before = writer.db;
  const entities = await matchRows(before, job);
  const kept = new Set(entities);
  const removed = (previous && !job.append ? rowEntities(before, previous) : []).filter((entity) => !kept.has(entity));
  await applyInBatches(writer, removed, 1, (entity) => [[RETRACT_ENTITY, entityRef(entity)]]);
  await writeSchema(writer, dataset, previous);

  const position = positionAttribute(dataset.name);
  const stored = entities.map((entity) => factsOfEntity(before, entity)[position] as number | undefined);
  const positions = job.append ? appendPositions(stored, lastPosition(before, position)) : assignPositions(stored);
  const links = table.columns.filter(({ type }) => type === "reference");
  const linked = links.map(({ field }) => attributeOf(dataset.name, field));
  const plain = [...allAttributes(dataset).keys()].filter((attribute) => !linked.includes(attribute));
  const attributes = new Map([...fieldAttributes(dataset).keys()].map((attribute) => [kw(attribute).name, attribute]));

  await applyInBatches(writer, entities, plain.length, (entity, row) => {
    if (row % 1000 === 0) job.onProgress?.(row / entities.length);
    job.signal?.throwIfAborted();
    const facts: Record<string, Edn> = { [position]: positions[row] ?? 0 };
    for (const [field, value] of Object.entries(rowAt(table, row))) facts[attributes.get(field) ?? field] = value;
    return update(writer.db, entity, facts, plain);
  });

  // References come second, as they may be to rows of this same import.
  const targets = links.map(({ declared }) => targetAttribute(writer.db, declared.reference ?? ""));
  await applyInBatches(writer, links.length > 0 ? entities : [], links.length, (_, row) => {
    const entity = entityWith(writer.db, attributeOf(dataset.name, dataset.key), keyAt(table, row));
    const facts = links.map(({ values }, index) => {
      const found = asValueList(valueAt(values, row)).map((key) => targetEntity(writer.db, targets[index] ?? "", key));
      return [linked[index], isVector(valueAt(values, row)) ? found : found[0]];
    });
    return update(writer.db, entity, Object.fromEntries(facts) as EdnRecord, linked);
  });

  const matched = entities.filter((entity) => entity !== undefined);
  const content = (db: Db, entity: Edn): EdnRecord => ({ ...factsOfEntity(db, entity), [position]: null });
  let changed = 0;
  await applyInBatches(writer, matched, plain.length, (entity) => {
    if (!ednEqual(content(before, entity), content(writer.db, entity))) changed++;
    return [];
  });
  return {
    added: entities.length - matched.length,
    changed,
    removed: removed.length,
    unchanged: matched.length - changed,
  };
}

const keyAt = (table: TypedTable, row: number): Edn => {
  const column = table.columns.find(({ field }) => field === table.key);
  return (column && valueAt(column.values, row)) ?? table.firstRowNumber + row;
};

const lastPosition = (db: Db, attribute: string): number =>
  [...datoms(db, "aevt", kw(attribute))].reduce((last, { v }) => Math.max(last, Number(v)), 0);

const rowEntities = (db: Db, { name, key }: Dataset): Edn[] =>
  [...datoms(db, "aevt", kw(attributeOf(name, key)))].map(({ e }) => e);

/** For each row, the entity that has its key. Keys are compared as text, as a key's type may have changed. */
async function matchRows(db: Db, { dataset, table, previous }: ImportJob): Promise<(Edn | undefined)[]> {
  const text = (key: Edn): string => (typeof key === "string" ? key : JSON.stringify(key));
  const stored = previous ? [...datoms(db, "aevt", kw(attributeOf(dataset.name, dataset.key)))] : [];
  await setImmediate();
  const byKey = new Map(stored.map(({ e, v }) => [text(v), e]));
  return Array.from({ length: table.rowCount }, (_, row) => byKey.get(text(keyAt(table, row))));
}

function targetEntity(db: Db, attribute: string, key: Edn): Edn {
  const entity = entityWith(db, attribute, key);
  if (entity !== undefined) return entity;
  const message = "Something that the file refers to was deleted during the import.";
  throw new ExplorerError(message, { code: "import-conflict", kind: "conflict", hint: "Import the file again." });
}

/**
 * Transacts the operations that `steps` returns for each item, in batches, and lets other requests run in between.
 * `width` is the number of cells in an item, and sets the size of a batch.
 */
async function applyInBatches<T>(
  writer: DatasetTransaction,
  items: readonly T[],
  width: number,
  steps: (item: T, index: number) => Edn[],
): Promise<void> {
  const size = Math.ceil(CELLS_AT_A_TIME / Math.max(width, 10));
  for (let from = 0; from < items.length; from += size) {
    const batch = items.slice(from, from + size).flatMap((item, index) => steps(item, from + index));
    if (batch.length > 0) await writer.apply(batch);
    await setImmediate();
  }
}

/** The operations that make the listed attributes of an entity equal `facts`. Without `entity`, they create one. */
function update(db: Db, entity: Edn | undefined, facts: EdnRecord, attributes: readonly string[]): Edn[] {
  const stored = factsOfEntity(db, entity);
  const steps: Edn[] = [];
  const map: Record<string, Edn> = {};
  for (const attribute of attributes) {
    const [fact, held] = [facts[attribute], asValueList(stored[attribute])];
    const form = (value: Edn): Edn => valueRef(db, attribute, value);
    if (fact !== undefined && (held.length === 0 || !ednEqual(new Set(held), new Set(asValueList(fact)))))
      map[attribute] = isVector(fact) ? fact.map(form) : form(fact);
    for (const value of held) {
      if (!asValueList(fact).some((other) => ednEqual(other, value)))
        steps.push([RETRACT, entityRef(entity ?? null), kw(attribute), form(value)]);
    }
  }
  if (Object.keys(map).length > 0) steps.push(entity === undefined ? map : { "db/id": entityRef(entity), ...map });
  return steps;
}

async function writeSchema(writer: DatasetTransaction, dataset: Dataset, previous: Dataset | undefined): Promise<void> {
  const wanted = allAttributes(dataset);
  const shape = (declaration: EdnRecord | undefined): EdnRecord => ({ ...declaration, "db/doc": null });
  const outdated = [...(previous ? allAttributes(previous) : [])].filter(
    ([name, old]) => !ednEqual(shape(old), shape(wanted.get(name))),
  );
  await removeAttributes(
    writer,
    outdated.map(([name]) => name),
  );
  await writer.apply([...CATALOG_SCHEMA, ...wanted.values()]);

  const columns = dataset.columns.map(columnFacts);
  const isSame = previous !== undefined && ednEqual(previous.columns.map(columnFacts), columns);
  const stale = asValueList(
    factsOfEntity(writer.db, entityWith(writer.db, "dataset/name", dataset.name))["dataset/columns"],
  );
  await writer.apply(
    isSame
      ? [datasetFacts(dataset)]
      : [
          ...stale.map((column) => [RETRACT_ENTITY, entityRef(column)]),
          { ...datasetFacts(dataset), "dataset/columns": columns },
        ],
  );
}

async function removeAttributes(writer: DatasetTransaction, attributes: readonly string[]): Promise<void> {
  for (const attribute of attributes.map((name) => kw(name))) {
    await applyInBatches(writer, [...datoms(writer.db, "aevt", attribute)], 1, ({ e, v }) => [
      [RETRACT, entityRef(e), attribute, valueRef(writer.db, attribute.text, v)],
    ]);
  }
  const entities = attributes
    .map((name) => entityWith(writer.db, "db/ident", kw(name)))
    .filter((entity) => entity !== undefined);
  if (entities.length > 0) await writer.apply(entities.map((entity) => [RETRACT_ENTITY, entityRef(entity)]));
}

/** Removes a dataset's rows, attributes and description from the present. Returns how many rows it had. */
export async function removeDataset(writer: DatasetTransaction, name: string): Promise<number> {
  const dataset = requireDataset(writer.db, name);
  const user = listDatasets(writer.db).find(
    (other) => other.name !== name && other.columns.some(({ declared }) => declared.reference === name),
  );
  if (user) {
    const hint = `Delete ${user.name} first, or import it again without the reference.`;
    throw new ExplorerError(`The dataset ${user.name} refers to ${name}.`, {
      code: "dataset-in-use",
      kind: "conflict",
      hint,
    });
  }
  const rows = rowEntities(writer.db, dataset);
  await applyInBatches(writer, rows, dataset.columns.length, (entity) => [[RETRACT_ENTITY, entityRef(entity)]]);
  await removeAttributes(writer, [...allAttributes(dataset).keys()]);
  await writer.apply([[RETRACT_ENTITY, [kw("dataset/name"), name]], ...unpinning(listPins(writer.db, name))]);
  return rows.length;
}
