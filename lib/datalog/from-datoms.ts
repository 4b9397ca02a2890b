import type { Db } from "./db.ts";
import { emptyDb } from "./empty-db.ts";
import type { Attribute } from "./schema/attribute.ts";
import { Schema } from "./schema/schema.ts";
import { checkEdn } from "./transact/datom-writer.ts";
import { PendingDb } from "./transact/pending-db.ts";
import type { Datom } from "./transact/types.ts";
import { NONE } from "./values/ids.ts";

/**
 * Makes a database of exactly these datoms, without checking them against the attributes or deriving any tuple. It is
 * fastest if they are in order of entity. `maxTx` is the entity of the latest transaction.
 */
export function dbOfDatoms(
  attributes: readonly Attribute[],
  datoms: Iterable<Omit<Datom, "added">>,
  maxTx: number,
): Db {
  const pending = new PendingDb(emptyDb());
  pending.schema = new Schema(attributes);
  pending.maxTx = maxTx;
  for (const { e, a, v, tx } of datoms) {
    const column = pending.column(a.text);
    const [entity, value] = [pending.values.intern(e), pending.values.intern(checkEdn(v))];
    if (column.datoms.txOf(entity, value) === NONE) pending.add(column, entity, value, tx);
  }
  return pending.commit();
}
