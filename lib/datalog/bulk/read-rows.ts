import { type Edn, isSet, sequenceItems } from "../../edn/index.ts";
import type { Db } from "../db.ts";
import type { Pairs } from "../indexes/sorted-pairs.ts";
import { FIRST_INTERNED, NONE } from "../values/ids.ts";
import { INSTANT, NUMBER, type ValueTable } from "../values/table.ts";
import { type ColumnVector, NO_CODE, vectorOf } from "../values/vector.ts";
import { spansOverlap } from "./id-sets.ts";
import { forEachRow } from "./merge.ts";
import type { Rows } from "./rows.ts";

/**
 * The facts of the entities, which are in ascending order, by column. A cell holds what `documentOf` would give, so
 * writing the rows makes the same datoms. Composite tuples are left out, as they are derived.
 */
export function readRows(db: Db, entities: Int32Array): Rows {
  const columns = new Map<string, ColumnVector>();
  for (const index of db.indexes) {
    const [datoms, attribute] = [index.scan(), db.schema.get(index.name)];
    if (attribute?.tupleAttrs || !spansOverlap(entities, datoms.entities)) continue;
    const cells = new Int32Array(entities.length);
    if (!index.firstValues(entities, entities.length, cells) && cells.every((id) => id === NONE)) continue;
    const isSingle = !attribute?.many && index.size === index.entityCount;
    const vector = isSingle ? singleValues(db.values, cells) : sets(db.values, datoms, entities, attribute?.many);
    columns.set(index.name, vector);
  }
  return { entities, columns };
}

function singleValues(table: ValueTable, cells: Int32Array): ColumnVector {
  const tagOf = (id: number): number => (id >= 0 ? NUMBER : table.tags[id - FIRST_INTERNED]);
  const tag = tagOf(cells.find((id) => id !== NONE) ?? 0);
  if ((tag === NUMBER || tag === INSTANT) && cells.every((id) => id === NONE || tagOf(id) === tag)) {
    const numbers = new Float64Array(cells.length);
    for (let row = 0; row < cells.length; row++) {
      const id = cells[row];
      numbers[row] = id >= 0 ? id : id === NONE ? NaN : table.numbers[id - FIRST_INTERNED];
    }
    return { kind: tag === NUMBER ? "number" : "instant", numbers };
  }
  const codeOf = new Map([[NONE, NO_CODE]]);
  const dictionary: Edn[] = [];
  const codes = new Int32Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const id = cells[row];
    let code = codeOf.get(id);
    if (code === undefined) codeOf.set(id, (code = dictionary.push(asCell([table.decode(id)])) - 1));
    codes[row] = code;
  }
  return { kind: "dictionary", codes, dictionary };
}

function sets(table: ValueTable, datoms: Pairs, entities: Int32Array, many = false): ColumnVector {
  const lists = new Array<Edn[] | undefined>(entities.length).fill(undefined);
  forEachRow(datoms, entities, (row, at) => (lists[at] ??= []).push(table.decode(datoms.values[row])));
  return vectorOf(lists.map((list) => list && (many ? new Set(list) : asCell(list))));
}

/** One value stands bare, unless it is a collection, which would then be taken for several values. */
function asCell(values: readonly Edn[]): Edn {
  const [first] = values;
  const isCollection = typeof first === "object" && (isSet(first) || sequenceItems(first) !== undefined);
  return values.length === 1 && !isCollection ? first : new Set(values);
}
