import { setImmediate } from "node:timers/promises";

/** Lets the event loop serve others. SQLite's calls are synchronous, so awaiting one does not. */
export const turn = (): Promise<void> => setImmediate();

const ITEMS_A_TURN = 2000;

export function* batches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  const batch: T[] = [];
  for (const item of items) if (batch.push(item) === size) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}

/** A loop that may be long. */
export async function eachInTurns<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_A_TURN === 0) await turn();
  }
}

/** Runs tasks one at a time, in the order given. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();
  private tasks = 0;

  get busy(): boolean {
    return this.tasks > 0;
  }

  run<T>(task: () => Promise<T>): Promise<T> {
    this.tasks++;
    const result = this.last.then(task).finally(() => this.tasks--);
    this.last = result.catch(() => undefined);
    return result;
  }

  async drain(): Promise<void> {
    while (this.busy) await this.last;
  }
}
