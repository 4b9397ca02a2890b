import { emptyRows, idSetOf, NO_IDS, positionOf, whichHaveFacts } from "../../../datalog/bulk/index.ts";
import { entityRef } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import { kw } from "../../../edn/index.ts";
import { batches, runYielding } from "../../../store/batching.ts";
import { ExplorerError } from "../../../support/errors.ts";
import type { Task } from "../../../support/task.ts";
import { listPins, unpinning } from "../../pins/index.ts";
import { allAttributes } from "../attributes.ts";
import { listDatasets, requireDataset } from "../catalog.ts";
import { attributeOf, type Dataset } from "../types.ts";
import { removeAttributes } from "./schema.ts";
import type { DatasetTransaction } from "./transaction.ts";

const RETRACT_ENTITY = kw("db/retractEntity");
const RETRACTIONS_AT_ONCE = 2000;

/** The value ids of the dataset's rows, in ascending order. */
export const rowEntities = (db: Db, { name, key }: Dataset): Int32Array =>
  idSetOf(db.index(attributeOf(name, key))?.scan().entities ?? NO_IDS);

/** Has the effect of `:db/retractEntity` on each row. Only the rows that something else is tied to go one by one. */
export async function removeRows(writer: DatasetTransaction, dataset: Dataset, entities: Int32Array): Promise<void> {
  if (entities.length === 0) return;
  const attributes = [...allAttributes(dataset).keys()].filter((name) => writer.db.schema.get(name));
  await writer.applyRows(emptyRows(entities, attributes));
  const { db } = writer;
  for (const batch of batches(await runYielding(stillInUse(db, entities)), RETRACTIONS_AT_ONCE)) {
    await writer.apply(batch.map((entity) => [RETRACT_ENTITY, entityRef(db.values.decode(entity))]));
  }
}

/** Those of the entities that have a fact, or that something refers to. */
function* stillInUse(db: Db, entities: Int32Array): Task<Int32Array> {
  const inUse = yield* whichHaveFacts(db, entities);
  for (const index of db.indexes) {
    if (!db.schema.isRef(index.name)) continue;
    for (const target of index.scan().values) {
      const at = positionOf(entities, target);
      if (at >= 0) inUse[at] = 1;
    }
    yield;
  }
  return entities.filter((_, at) => inUse[at] === 1);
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
  await removeRows(writer, dataset, rows);
  await removeAttributes(writer, [...allAttributes(dataset).keys()]);
  await writer.apply([[RETRACT_ENTITY, [kw("dataset/name"), name]], ...unpinning(listPins(writer.db, name))]);
  return rows.length;
}
