import { setImmediate } from "node:timers/promises";
import type { Task } from "../support/task.ts";

/** Lets other requests run. Awaiting an SQLite call does not, because its driver is synchronous. */
export const yieldToEventLoop = (): Promise<void> => setImmediate();

const ITEMS_PER_YIELD = 2000;
const MS_PER_YIELD = 10;

/** Cuts items into arrays of `size`, counting each item as 1 unless `weigh` says more. The last may be smaller. */
export function* batches<T>(items: Iterable<T>, size: number, weigh?: (item: T) => number): Generator<T[]> {
  let batch: T[] = [];
  let weight = 0;
  for (const item of items) {
    batch.push(item);
    if ((weight += weigh?.(item) ?? 1) < size) continue;
    yield batch;
    [batch, weight] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Shared by all tasks, so that a series of short ones pauses as one long task would. */
let lastPause = 0;

/** Runs the task, and lets other requests run every few milliseconds. */
export async function runYielding<T>(task: Task<T>): Promise<T> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    if (performance.now() - lastPause < MS_PER_YIELD) continue;
    await yieldToEventLoop();
    lastPause = performance.now();
  }
}

/** Calls `visit` on each item, and yields to the event loop now and then so that a long loop blocks no request. */
export async function forEachYielding<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_PER_YIELD === 0) await yieldToEventLoop();
  }
}
