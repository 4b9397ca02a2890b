import { setImmediate } from "node:timers/promises";

const BATCH_SIZE = 1000;

/** Groups the items, and lets the event loop turn between groups. */
export async function* batches<T>(items: Iterable<T> | AsyncIterable<T>): AsyncGenerator<T[]> {
  let batch: T[] = [];
  if (Symbol.asyncIterator in items) {
    for await (const item of items) if (batch.push(item) === BATCH_SIZE) yield await flush();
  } else {
    for (const item of items) if (batch.push(item) === BATCH_SIZE) yield await flush();
  }
  if (batch.length) yield batch;

  async function flush(): Promise<T[]> {
    const full = batch;
    batch = [];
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
