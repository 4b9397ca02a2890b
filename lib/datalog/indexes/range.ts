import type { Edn } from "../../edn/index.ts";
import { compareIds, compareValues } from "../values/order.ts";
import type { ValueTable } from "../values/table.ts";
import type { Overlay } from "./overlay.ts";
import type { Pairs } from "./segment.ts";

export interface Bound {
  readonly value: Edn;
  readonly inclusive: boolean;
}

/** In the order of `compareValues`, so across kinds of value. A missing bound leaves that end open. */
export interface ValueRange {
  readonly lower?: Bound;
  readonly upper?: Bound;
}

function isAbove(value: Edn, lower: Bound | undefined): boolean {
  return !lower || compareValues(value, lower.value) >= (lower.inclusive ? 0 : 1);
}

function isBelow(value: Edn, upper: Bound | undefined): boolean {
  return !upper || compareValues(value, upper.value) <= (upper.inclusive ? 0 : -1);
}

/** The first position from `from` up to `to` that passes `test`, which all later ones pass too. */
function firstPassing(from: number, to: number, test: (position: number) => boolean): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (test(middle)) to = middle;
    else from = middle + 1;
  }
  return from;
}

/** The segment's rows in the range, with no regard to patches and without copying. */
export function packedRange(overlay: Overlay, table: ValueTable, { lower, upper }: ValueRange): Pairs {
  const { entities, values } = overlay.segment.inValueOrder(table);
  const from = firstPassing(0, values.length, (row) => isAbove(table.decode(values[row]), lower));
  const to = firstPassing(from, values.length, (row) => !isBelow(table.decode(values[row]), upper));
  return { entities: entities.subarray(from, to), values: values.subarray(from, to) };
}

export function patchedRange(overlay: Overlay, table: ValueTable, range: ValueRange): Pairs {
  const packed = packedRange(overlay, table, range);
  const patched = patchesInRange(overlay, table, range);
  const entities = new Int32Array(packed.values.length + patched.length);
  const values = new Int32Array(entities.length);
  let read = 0;
  let size = 0;
  const copyUpTo = (end: number): void => {
    for (; read < end; read++) {
      if (overlay.patchOf(packed.entities[read])) continue;
      entities[size] = packed.entities[read];
      values[size++] = packed.values[read];
    }
  };
  for (const [entity, value] of patched) {
    const follows = (row: number): boolean =>
      (compareIds(table, packed.values[row], value) || packed.entities[row] - entity) > 0;
    copyUpTo(firstPassing(read, packed.values.length, follows));
    entities[size] = entity;
    values[size++] = value;
  }
  copyUpTo(packed.values.length);
  return { entities: entities.subarray(0, size), values: values.subarray(0, size) };
}

function patchesInRange(overlay: Overlay, table: ValueTable, range: ValueRange): [entity: number, value: number][] {
  const rows: [number, number][] = [];
  for (const { key, facts } of overlay.allPatches()) {
    for (let at = 0; at < facts.length; at += 2) {
      const value = table.decode(facts[at]);
      if (isAbove(value, range.lower) && isBelow(value, range.upper)) rows.push([key, facts[at]]);
    }
  }
  return rows.sort((a, b) => compareIds(table, a[1], b[1]));
}
