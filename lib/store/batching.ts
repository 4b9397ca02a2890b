import { setImmediate } from "node:timers/promises";

/** Lets other requests run. Awaiting an SQLite call does not, because its driver is synchronous. */
export const yieldToEventLoop = (): Promise<void> => setImmediate();

const ITEMS_PER_YIELD = 2000;

export function* batches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  const batch: T[] = [];
  for (const item of items) if (batch.push(item) === size) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}

/** Calls `visit` on each item, and yields to the event loop now and then so that a long loop blocks no request. */
export async function forEachYielding<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_PER_YIELD === 0) await yieldToEventLoop();
  }
}
