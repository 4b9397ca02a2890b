// Sets of value ids, each held as an ascending Int32Array with no repeats.

import type { Task } from "../../support/task.ts";
import type { Db } from "../db.ts";
import { lowerBound, sortPairs } from "../indexes/sorted-pairs.ts";

export const NO_IDS: Int32Array = new Int32Array(0);

export function concatIds(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1) return parts[0];
  const all = new Int32Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** Makes a set of ids that are in any order, and may repeat. */
export function idSetOf(ids: Int32Array): Int32Array {
  const [sorted] = sortPairs(ids, ids);
  let repeats = false;
  for (let at = 1; at < sorted.length && !repeats; at++) repeats = sorted[at] === sorted[at - 1];
  return repeats ? sorted.filter((id, at) => at === 0 || id !== sorted[at - 1]) : sorted;
}

export function unionOf(a: Int32Array, b: Int32Array): Int32Array {
  if (a.length === 0 || sameIds(a, b)) return b;
  if (b.length === 0) return a;
  const union = new Int32Array(a.length + b.length);
  let size = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length; size++) {
    const least = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    if (i < a.length && a[i] === least) i++;
    if (j < b.length && b[j] === least) j++;
    union[size] = least;
  }
  return union.slice(0, size);
}

/** The ids of `a` that are not in `b`. */
export function differenceOf(a: Int32Array, b: Int32Array): Int32Array {
  const inBoth = new Uint8Array(a.length);
  markPresent(a, b, inBoth);
  return inBoth.includes(0) ? a.filter((_, at) => inBoth[at] === 0) : NO_IDS;
}

export function sameIds(a: Int32Array, b: Int32Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** The id's position in the set, or -1. */
export function positionOf(ids: Int32Array, id: number): number {
  if (id < ids[0] || id > ids[ids.length - 1]) return -1;
  const at = lowerBound(ids, id, 0, ids.length);
  return at < ids.length && ids[at] === id ? at : -1;
}

/** Like `lowerBound` up to the end, but quick when the answer is at or just after `from`, as it is in a dense walk. */
export function advanceTo(sorted: Int32Array, wanted: number, from: number): number {
  if (from === sorted.length || sorted[from] >= wanted) return from;
  if (from + 1 === sorted.length || sorted[from + 1] >= wanted) return from + 1;
  return lowerBound(sorted, wanted, from + 2, sorted.length);
}

/** Whether the ranges that two ascending arrays span have any id in common. */
export function spansOverlap(a: Int32Array, b: Int32Array): boolean {
  return a.length > 0 && b.length > 0 && a[0] <= b[b.length - 1] && b[0] <= a[a.length - 1];
}

/** For each entity of the set, 1 if it has any fact and 0 if not. */
export function* whichHaveFacts(db: Db, entities: Int32Array): Task<Uint8Array> {
  const found = new Uint8Array(entities.length);
  for (const index of db.indexes) {
    if (!found.includes(0)) break;
    markPresent(entities, index.scan().entities, found);
    yield;
  }
  return found;
}

function markPresent(entities: Int32Array, sorted: Int32Array, found: Uint8Array): void {
  if (!spansOverlap(entities, sorted)) return;
  for (let at = 0, row = 0; at < entities.length; at++) {
    row = advanceTo(sorted, entities[at], row);
    if (row < sorted.length && sorted[row] === entities[at]) found[at] = 1;
  }
}
