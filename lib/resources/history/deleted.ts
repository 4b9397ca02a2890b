import { type Edn, getField, Tagged } from "../../edn/index.ts";
import { idHash } from "../../store/index.ts";
import type { Snapshot, Store } from "../../store/types.ts";
import type { Resource } from "../model/catalog.ts";
import { hasFacts, isMember } from "../model/items.ts";
import { holdersOf } from "../model/members.ts";

const DOCUMENTS_AT_ONCE = 500;

/**
 * An index from the values of a key attribute to the deleted entities that had them. It holds only hashes, so an
 * eviction has nothing to erase in it.
 */
interface DeletedIndex {
  lastTxId: number;
  readonly idHashesByKey: Map<string, Set<string>>;
}

const deletedIndexes = new WeakMap<Store, Map<string, DeletedIndex>>();

const idFromHash = (hash: string): Edn => new Tagged("xtdb/id", hash);
const keyHash = (key: Edn): string => idHash({ key });

/**
 * The id hashes of entities that may have had the key when they were deleted. It first indexes the log as far as
 * `upTo`.
 */
async function candidates(store: Store, attribute: string, key: Edn, upTo: number): Promise<string[]> {
  const known = deletedIndexes.get(store) ?? new Map<string, DeletedIndex>();
  const index = known.get(attribute) ?? { lastTxId: -1, idHashesByKey: new Map<string, Set<string>>() };
  deletedIndexes.set(store, known.set(attribute, index));
  for await (const { txId, ops } of index.lastTxId < upTo ? store.log(index.lastTxId) : []) {
    const deleted = ops.filter(({ op }) => op === "delete").map((op) => op.idHash);
    const present = await store.at();
    for (let start = 0; start < deleted.length; start += DOCUMENTS_AT_ONCE) {
      const hashes = deleted.slice(start, start + DOCUMENTS_AT_ONCE).flatMap((hash) => {
        const versions = present.history(idFromHash(hash), { order: "desc", withCorrections: true });
        return versions.find((version) => version.txId <= txId && version.contentHash)?.contentHash ?? [];
      });
      for (const document of (await store.documents(hashes)).values()) {
        const value = getField(document, attribute);
        if (value === undefined) continue;
        const holders = index.idHashesByKey.get(keyHash(value)) ?? new Set<string>();
        index.idHashesByKey.set(keyHash(value), holders.add(idHash(document["xt/id"])));
      }
    }
    index.lastTxId = Math.max(txId, index.lastTxId);
    if (txId >= upTo) break;
  }
  return [...(index.idHashesByKey.get(keyHash(key)) ?? [])];
}

/** The transaction since which an entity has existed without a break. */
function existsSince(snapshot: Snapshot, id: Edn): number {
  const versions = snapshot.history(id, { order: "asc" });
  return versions.at(versions.findLastIndex(({ contentHash }) => contentHash === null) + 1)?.txId ?? Infinity;
}

/** The members that had the key when they were deleted, and then the entity that has it now. */
export async function entitiesWithKey(store: Store, snapshot: Snapshot, resource: Resource, key: Edn): Promise<Edn[]> {
  const { attribute } = resource.key;
  // The entity that has the key now is included even if it is not a member, since it may have been one earlier.
  const holders = holdersOf(snapshot.db, attribute, key).slice(0, 1);
  const upTo = Math.min(snapshot.tx?.txId ?? -1, ...holders.map((id) => existsSince(snapshot, id)));
  const hashes = (await candidates(store, attribute, key, upTo)).flatMap((hash) => {
    const [last, ...earlier] = snapshot.history(idFromHash(hash), { order: "desc" });
    const isGone = last?.contentHash === null && last.txId <= upTo && !holders.some((id) => idHash(id) === hash);
    return isGone ? (earlier.find(({ contentHash }) => contentHash)?.contentHash ?? []) : [];
  });
  const deleted = [...(await store.documents(hashes)).values()].filter(
    (document) => isMember(resource, document) && hasFacts(document, { [attribute]: key }),
  );
  return [...deleted.map((document) => document["xt/id"]), ...holders];
}
