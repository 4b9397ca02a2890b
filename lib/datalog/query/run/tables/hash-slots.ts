// The loops of an open-addressed hash table over a `RowList`. A slot holds a row's number plus one, or 0 if it is free.
// For speed the first three columns are handled without a loop; a narrower row repeats its last column to make three.

import type { Rows } from "../batch.ts";
import type { RowList } from "./row-list.ts";

/** The number of a row that is not in the set. */
export const ABSENT = -1;

const mix = (hash: number, id: number): number => Math.imul((hash ^ (hash >>> 15)) + id, 0x9e3779b1);

/** Enters the rows from `from` up to `to`, none of which has a slot yet. */
export function enterRows(slots: Int32Array, { columns }: Rows, from: number, to: number): void {
  const [a, b = a, c = b] = columns;
  const shift = Math.clz32(slots.length) + 1;
  for (let row = from; row < to; row++) {
    let hash = mix(mix(mix(0, a[row]), b[row]), c[row]);
    for (let at = 3; at < columns.length; at++) hash = mix(hash, columns[at][row]);
    let place = hash >>> shift;
    while (slots[place] !== 0) place = (place + 1) & (slots.length - 1);
    slots[place] = row + 1;
  }
}

/**
 * Writes the number of each of the `wanted` rows to `numbers`. With `fresh`, the missing rows are added to `stored`,
 * which must have room, and their positions are listed in it.
 */
export function probeRows(
  slots: Int32Array,
  stored: RowList,
  { size: count, columns }: Rows,
  numbers: Int32Array,
  fresh: Int32Array | undefined,
): void {
  const own = stored.columns;
  const [a, b = a, c = b] = columns;
  const [ownA, ownB = ownA, ownC = ownB] = own;
  const width = columns.length;
  const shift = Math.clz32(slots.length) + 1;
  const mask = slots.length - 1;
  const before = stored.size;
  let size = before;
  for (let row = 0; row < count; row++) {
    const x = a[row];
    const y = b[row];
    const z = c[row];
    let hash = mix(mix(mix(0, x), y), z);
    for (let at = 3; at < width; at++) hash = mix(hash, columns[at][row]);
    let place = hash >>> shift;
    let number = slots[place] - 1;
    for (; number !== ABSENT; place = (place + 1) & mask, number = slots[place] - 1) {
      if (ownA[number] !== x || ownB[number] !== y || ownC[number] !== z) continue;
      let at = 3;
      while (at < width && own[at][number] === columns[at][row]) at++;
      if (at >= width) break;
    }
    if (number === ABSENT && fresh) {
      fresh[size - before] = row;
      number = size++;
      slots[place] = size;
      ownA[number] = x;
      ownB[number] = y;
      ownC[number] = z;
      for (let at = 3; at < width; at++) own[at][number] = columns[at][row];
    }
    numbers[row] = number;
  }
  stored.size = size;
}
