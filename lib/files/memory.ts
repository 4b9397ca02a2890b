// Stops an import before it can exhaust memory. What the import holds already is measured. What it has yet to
// allocate, and what the store will need for its rows, is estimated from the constants below.

import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { collectGarbage } from "../support/garbage.ts";
import { MEGABYTE } from "../support/settings.ts";
import { fileError } from "./types.ts";

/** In bytes. */
export const COSTS = {
  /** Outside the heap: a cell's typed value, and its place in the store's blocks and indexes. */
  cell: 8 + 25,
  /** In the heap: the store's entry for a distinct text, beyond the text itself, which it shares with the import. */
  storedText: 80,
  /** In the heap: a cell that is held as an object of its own, as a decoded Parquet value or a hero's cell is. */
  looseCell: 100,
} as const;

/** Above this share of the heap, garbage is collected to learn how much is really in use. */
const COLLECT_ABOVE = 0.85;
/** The share of the heap that an import may leave in use. The rest is for other requests and for the collector. */
const HEAP_SHARE = 0.75;
const MACHINE_BYTES = Math.min(totalmem(), process.constrainedMemory() || Infinity);
const MACHINE_SHARE = 0.9;
/** V8 counts this in the heap's limit, but nothing lasting fits in it. */
const YOUNG_GENERATION = 48 * MEGABYTE;

export interface MemoryNeed {
  readonly heap?: number;
  readonly cells?: number;
}

/** Throws a 413 unless there is room for what is in use now and for `need`. */
export function checkMemory(file: string, { heap = 0, cells = 0 }: MemoryNeed): void {
  const heapLimit = getHeapStatistics().heap_size_limit - YOUNG_GENERATION;
  const fitsHeap = (share: number): boolean => getHeapStatistics().used_heap_size + heap <= heapLimit * share;
  const fitsMachine = (): boolean =>
    process.memoryUsage.rss() + heap + cells * COSTS.cell <= MACHINE_BYTES * MACHINE_SHARE;
  if (fitsHeap(COLLECT_ABOVE) && fitsMachine()) return;

  // Without this, the garbage of one refused import would get the next one refused too.
  collectGarbage();
  if (!fitsMachine()) {
    throw outOfMemory(
      file,
      `the ${megabytes(MACHINE_BYTES)} MB that this machine or container has`,
      "Give it more memory",
    );
  }
  if (!fitsHeap(HEAP_SHARE)) {
    const raise = `Raise it, as with NODE_OPTIONS=--max-old-space-size=${2 * megabytes(heapLimit)}`;
    throw outOfMemory(file, `Node's heap limit of ${megabytes(heapLimit)} MB (--max-old-space-size) allows`, raise);
  }
}

const megabytes = (bytes: number): number => Math.round(bytes / MEGABYTE);

function outOfMemory(file: string, limit: string, remedy: string): Error {
  return fileError(file, `this table needs more memory than ${limit}.`, {
    code: "not-enough-memory",
    kind: "too-large",
    hint: `${remedy}, or import fewer rows or columns. Nothing was stored.`,
  });
}
