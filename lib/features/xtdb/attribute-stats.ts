import { countValues } from "../../datalog/host.ts";
import { isSet, isVector } from "../../edn/index.ts";
import type { Store } from "../../store/types.ts";

/** How many documents are read from the store at once. */
const BATCH_SIZE = 2000;

interface AttributeCounts {
  lastTxId: number | undefined;
  readonly counts: Map<string, number>;
  readonly counted: Set<string>;
}

const countsByStore = new WeakMap<Store, Promise<AttributeCounts>>();

const emptyCounts = (): AttributeCounts => ({ lastTxId: undefined, counts: new Map(), counted: new Set() });

/** Counts, for each attribute, the distinct documents that have had it. Each call reads only the new transactions. */
export async function attributeStats(store: Store): Promise<ReadonlyMap<string, number>> {
  // Each call waits for the one before, and starts afresh if that one failed halfway.
  const previous = countsByStore.get(store)?.catch(emptyCounts) ?? Promise.resolve(emptyCounts());
  const current = previous.then((stats) => catchUp(store, stats));
  countsByStore.set(store, current);
  return new Map((await current).counts);
}

async function catchUp(store: Store, stats: AttributeCounts): Promise<AttributeCounts> {
  const newHashes: string[] = [];
  const add = (attribute: string, count: number): unknown =>
    stats.counts.set(attribute, (stats.counts.get(attribute) ?? 0) + count);
  const isResumed = stats.lastTxId !== undefined;
  for await (const tx of store.log(stats.lastTxId)) {
    stats.lastTxId = tx.txId;
    for (const op of tx.committed ? tx.ops : []) {
      if (op.op === "evict" && isResumed) return catchUp(store, emptyCounts());
      if (op.op === "put-block" && !stats.counted.has(op.block)) {
        stats.counted.add(op.block);
        const { entities, columns } = await store.block(op.block);
        if (entities.length > 0) add("xt/id", entities.length);
        for (const [name, vector] of columns) if (vector) add(name, countValues(vector));
      }
      if (op.op !== "put" || stats.counted.has(op.contentHash)) continue;
      stats.counted.add(op.contentHash);
      newHashes.push(op.contentHash);
    }
  }
  for (let at = 0; at < newHashes.length; at += BATCH_SIZE) {
    for (const document of (await store.documents(newHashes.slice(at, at + BATCH_SIZE))).values()) {
      for (const [attribute, value] of Object.entries(document)) {
        const isEmpty = isVector(value) ? value.length === 0 : isSet(value) && value.size === 0;
        if (!isEmpty) add(attribute, 1);
      }
    }
  }
  return stats;
}
