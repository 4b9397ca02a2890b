import { setImmediate } from "node:timers/promises";

const BATCH_SIZE = 1000;
/** A row counts as one more item for each time that it has this many cells, so a wide table's batches are short. */
const CELLS_PER_ITEM = 16;

/** Groups the items, and lets the event loop turn between groups. */
export async function* batches<T>(items: Iterable<T> | AsyncIterable<T>): AsyncGenerator<T[]> {
  let batch: T[] = [];
  let weight = 0;
  if (Symbol.asyncIterator in items) {
    for await (const item of items) if (fills(item)) yield await flush();
  } else {
    for (const item of items) if (fills(item)) yield await flush();
  }
  if (batch.length) yield batch;

  function fills(item: T): boolean {
    batch.push(item);
    weight += 1 + (Array.isArray(item) ? Math.floor(item.length / CELLS_PER_ITEM) : 0);
    return weight >= BATCH_SIZE;
  }

  async function flush(): Promise<T[]> {
    const full = batch;
    [batch, weight] = [[], 0];
    await setImmediate();
    return full;
  }
}

/** Takes the next piece only when the client is ready for it, and stops when the client leaves. */
export function textStream(pieces: AsyncGenerator<string | Uint8Array>): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  return new ReadableStream({
    async pull(controller) {
      const piece = await pieces.next();
      if (piece.done) controller.close();
      else controller.enqueue(typeof piece.value === "string" ? encoder.encode(piece.value) : piece.value);
    },
    async cancel() {
      await pieces.return(undefined);
    },
  });
}
