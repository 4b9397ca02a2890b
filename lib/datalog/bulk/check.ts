import type { Task } from "../../support/task.ts";
import type { Db } from "../db.ts";
import { DatalogError } from "../errors.ts";
import type { Columns } from "../indexes/segment.ts";
import { sortPairs } from "../indexes/sorted-pairs.ts";
import type { Attribute } from "../schema/attribute.ts";
import { conform } from "../schema/conform.ts";
import { checkValues } from "../schema/constraints.ts";
import { BUILT_INS } from "../schema/schema.ts";
import { FIRST_INTERNED } from "../values/ids.ts";
import { NUMBER, OTHER } from "../values/table.ts";
import type { BulkResult } from "./bulk-write.ts";
import { forEachRow } from "./merge.ts";

/** Stands for the tag of a value that is its own id, and so has none. */
const INLINE = OTHER + 1;

/** Throws if a bulk write of these attributes has broken a declared type, cardinality or uniqueness. */
export function* checkBulkWrite({ db, changed }: BulkResult, names: Iterable<string>): Task {
  for (const name of names) {
    const attribute = db.schema.get(name);
    if (!attribute || BUILT_INS.has(name) || attribute.valueType === "tuple") {
      const message = `:${name} cannot be written in bulk: it must be a declared attribute, and not a tuple.`;
      throw new DatalogError(message, { code: "bad-attribute", data: { attribute: name } });
    }
    for (const checked of [attribute, ...(db.schema.compositesOf(name) ?? [])]) {
      const datoms = db.index(checked.name)?.scan();
      if (datoms) for (const entity of suspects(db, checked, datoms, changed)) checkValues(db, checked, entity);
      yield;
    }
  }
}

/** The entities that may break the declaration, found by scans. `checkValues` decides, and words the error. */
function suspects(db: Db, attribute: Attribute, datoms: Columns, changed: Int32Array): number[] {
  const { entities, values } = datoms;
  const found: number[] = [];
  /** Bit t is set once a value with tag t has passed. One string, instant or small integer then stands for all. */
  let passedTags = 0;
  const takesFractions = conform(attribute, 0.5) !== undefined;
  forEachRow(datoms, changed, (row) => {
    const tag = values[row] >= 0 ? INLINE : db.values.tags[values[row] - FIRST_INTERNED];
    if (!attribute.many && row > 0 && entities[row] === entities[row - 1]) found.push(entities[row]);
    if (passedTags & (1 << tag)) return;
    const value = db.values.decode(values[row]);
    if (value === null || conform(attribute, value) !== value) found.push(entities[row]);
    else if (tag === NUMBER ? takesFractions : tag !== OTHER) passedTags |= 1 << tag;
  });
  if (!attribute.unique) return found;
  const [sorted, holders] = sortPairs(values, entities);
  const repeat = sorted.findIndex((value, row) => row > 0 && value === sorted[row - 1]);
  return repeat < 0 ? found : [...found, holders[repeat]];
}
