import { type Edn, Tagged } from "../../edn/index.ts";
import type { Snapshot, Store } from "../../store/types.ts";
import type { Resource } from "../catalog.ts";
import { hasFacts, isMember } from "../items.ts";
import { holdersOf } from "../members.ts";

const DOCUMENTS_AT_ONCE = 500;

/** The log's deletions so far. They are hashes alone, so an eviction leaves nothing here to erase. */
interface Deletions {
  lastTxId?: number;
  /** The latest last. */
  readonly idHashes: Set<string>;
}

const deletionsOf = new WeakMap<Store, Deletions>();

async function deletedHashes(store: Store): Promise<string[]> {
  const deletions = deletionsOf.get(store) ?? { idHashes: new Set<string>() };
  deletionsOf.set(store, deletions);
  for await (const { txId, ops, committed } of store.log(deletions.lastTxId)) {
    for (const { op, idHash } of committed ? ops : []) {
      if (op !== "delete") continue;
      deletions.idHashes.delete(idHash);
      deletions.idHashes.add(idHash);
    }
    deletions.lastTxId = Math.max(txId, deletions.lastTxId ?? 0);
  }
  return [...deletions.idHashes];
}

/** The entity that has the key as a member; or else the member that had it when it was deleted, the latest such. */
export async function entityWithKey(
  store: Store,
  snapshot: Snapshot,
  resource: Resource,
  key: Edn,
): Promise<Edn | undefined> {
  const holder = holdersOf(snapshot.db, resource.key.attribute, key).at(0);
  if (holder !== undefined && isMember(resource, await snapshot.document(holder))) return holder;
  const newestFirst = (await deletedHashes(store)).reverse();
  for (let start = 0; start < newestFirst.length; start += DOCUMENTS_AT_ONCE) {
    const hashes = newestFirst.slice(start, start + DOCUMENTS_AT_ONCE).flatMap((idHash) => {
      const [last, ...earlier] = snapshot.history(new Tagged("xtdb/id", idHash), { order: "desc" });
      return last?.contentHash === null ? (earlier.find(({ contentHash }) => contentHash)?.contentHash ?? []) : [];
    });
    const documents = await store.documents(hashes);
    for (const document of hashes.map((hash) => documents.get(hash))) {
      if (isMember(resource, document) && hasFacts(document, { [resource.key.attribute]: key }))
        return document["xt/id"];
    }
  }
  // It may have been a member once.
  return holder;
}
