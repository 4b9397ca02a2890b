import { isSet, isVector } from "../../edn/index.ts";
import type { Store } from "../../store/types.ts";

/** How many documents are read from the store at once. */
const BATCH_SIZE = 2000;

interface Tally {
  lastTxId: number | undefined;
  readonly counts: Map<string, number>;
  readonly counted: Set<string>;
}

const tallies = new WeakMap<Store, Promise<Tally>>();

const emptyTally = (): Tally => ({ lastTxId: undefined, counts: new Map(), counted: new Set() });

/** For each attribute, how many distinct documents have ever had it, evicted ones aside. Reads only what is new. */
export async function attributeStats(store: Store): Promise<ReadonlyMap<string, number>> {
  // Each call waits for the one before, and starts afresh if that one failed halfway.
  const previous = tallies.get(store)?.catch(emptyTally) ?? Promise.resolve(emptyTally());
  const current = previous.then((tally) => catchUp(store, tally));
  tallies.set(store, current);
  return new Map((await current).counts);
}

async function catchUp(store: Store, tally: Tally): Promise<Tally> {
  const fresh: string[] = [];
  const isResumed = tally.lastTxId !== undefined;
  for await (const tx of store.log(tally.lastTxId)) {
    tally.lastTxId = tx.txId;
    for (const op of tx.committed ? tx.ops : []) {
      if (op.op === "evict" && isResumed) return catchUp(store, emptyTally());
      if (op.op !== "put" || tally.counted.has(op.contentHash)) continue;
      tally.counted.add(op.contentHash);
      fresh.push(op.contentHash);
    }
  }
  for (let at = 0; at < fresh.length; at += BATCH_SIZE) {
    for (const document of (await store.documents(fresh.slice(at, at + BATCH_SIZE))).values()) {
      for (const [attribute, value] of Object.entries(document)) {
        const isEmpty = isVector(value) ? value.length === 0 : isSet(value) && value.size === 0;
        if (!isEmpty) tally.counts.set(attribute, (tally.counts.get(attribute) ?? 0) + 1);
      }
    }
  }
  return tally;
}
