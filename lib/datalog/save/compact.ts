import { kw } from "../../edn/index.ts";
import type { Task } from "../../support/task.ts";
import { Db } from "../db.ts";
import { AttributeIndex } from "../indexes/attribute-index.ts";
import { Overlay } from "../indexes/overlay.ts";
import type { Columns } from "../indexes/segment.ts";
import { Schema, XT_ID } from "../schema/schema.ts";
import { FIRST_INTERNED } from "../values/ids.ts";

/** The values that a database's datoms use, numbered afresh. They keep their order, so sorted columns stay sorted. */
export class UsedValues {
  /** The attributes that have datoms. */
  readonly indexes: readonly AttributeIndex[];
  /** The old id of each value, in the order of the new ids. */
  readonly ids: Int32Array;
  /** The new id at each position of the old table. */
  private readonly newIds: Int32Array;

  constructor(db: Db) {
    this.indexes = db.indexes.filter((index) => index.size > 0);
    const newIds = (this.newIds = new Int32Array(db.values.nextId - FIRST_INTERNED));
    const markUsed = (ids: ArrayLike<number>): void => {
      for (let row = 0; row < ids.length; row++) if (ids[row] < 0) newIds[ids[row] - FIRST_INTERNED] = 1;
    };
    markUsed([db.values.find(kw(XT_ID))]);
    for (const index of this.indexes) [[index.id], index.scan().entities, index.scan().values].forEach(markUsed);
    const ids = new Int32Array(newIds.length);
    let count = 0;
    for (let position = 0; position < newIds.length; position++) {
      if (newIds[position] === 0) continue;
      ids[count] = FIRST_INTERNED + position;
      newIds[position] = FIRST_INTERNED + count++;
    }
    this.ids = ids.subarray(0, count);
  }

  newId(id: number): number {
    return id < 0 ? this.newIds[id - FIRST_INTERNED] : id;
  }

  /** Writes the new ids of `ids` into `target`, and returns that. */
  renumber(ids: Int32Array, target: Int32Array = new Int32Array(ids.length)): Int32Array {
    for (let row = 0; row < ids.length; row++) target[row] = this.newId(ids[row]);
    return target;
  }
}

/** @internal Makes a database from each attribute's id and datoms. */
export function dbOfColumns(
  parts: Pick<Db, "values" | "schema" | "maxEntityId" | "maxTx">,
  attributes: readonly (readonly [id: number, columns: Columns])[],
): Db {
  const indexes = attributes.map(([id, columns]) => new AttributeIndex(parts.values, id, Overlay.of(columns)));
  return new Db({ ...parts, indexes, slots: new Map(indexes.map((index, slot) => [index.name, slot])) });
}

/** Returns a database with the same facts and a new value table, from which the unused values are dropped. */
export function* compact(db: Db): Task<Db> {
  const used = new UsedValues(db);
  yield;
  const values = db.values.subset(used.ids);
  // A column of whole numbers does not change, and so stays shared with the attributes that had the same one.
  const renumbered = (ids: Int32Array): Int32Array => (ids.some((id) => id < 0) ? used.renumber(ids) : ids);
  const attributes: [number, Columns][] = [];
  for (const index of used.indexes) {
    yield;
    const columns = index.scan();
    attributes.push([
      used.newId(index.id),
      { ...columns, entities: renumbered(columns.entities), values: renumbered(columns.values) },
    ]);
  }
  const installed = Array.from(db.schema.installed, ([entity, attribute]) => [used.newId(entity), attribute] as const);
  const schema = new Schema(db.schema.initial, new Map(installed));
  return dbOfColumns({ values, schema, maxEntityId: db.maxEntityId, maxTx: db.maxTx }, attributes);
}
