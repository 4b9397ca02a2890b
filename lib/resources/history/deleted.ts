import { type Edn, getField, Tagged } from "../../edn/index.ts";
import { idHash } from "../../store/index.ts";
import type { Snapshot, Store } from "../../store/types.ts";
import type { Resource } from "../model/catalog.ts";
import { hasFacts, isMember } from "../model/items.ts";
import { holdersOf } from "../model/members.ts";

const DOCUMENTS_AT_ONCE = 500;

/** Which deleted entities had which value of a key attribute. All are hashes, so an eviction leaves nothing to erase. */
interface Graves {
  lastTxId: number;
  readonly idHashesByKey: Map<string, Set<string>>;
}

const gravesOf = new WeakMap<Store, Map<string, Graves>>();

const named = (hash: string): Edn => new Tagged("xtdb/id", hash);
const keyHash = (key: Edn): string => idHash({ key });

/** The hashes of entities that may have had the key when they were deleted, at least up to a transaction. */
async function candidates(store: Store, attribute: string, key: Edn, upTo: number): Promise<string[]> {
  const known = gravesOf.get(store) ?? new Map<string, Graves>();
  const graves = known.get(attribute) ?? { lastTxId: -1, idHashesByKey: new Map<string, Set<string>>() };
  gravesOf.set(store, known.set(attribute, graves));
  for await (const { txId, ops } of graves.lastTxId < upTo ? store.log(graves.lastTxId) : []) {
    const deleted = ops.filter(({ op }) => op === "delete").map((op) => op.idHash);
    const present = await store.at();
    for (let start = 0; start < deleted.length; start += DOCUMENTS_AT_ONCE) {
      const hashes = deleted.slice(start, start + DOCUMENTS_AT_ONCE).flatMap((hash) => {
        const versions = present.history(named(hash), { order: "desc", withCorrections: true });
        return versions.find((version) => version.txId <= txId && version.contentHash)?.contentHash ?? [];
      });
      for (const document of (await store.documents(hashes)).values()) {
        const value = getField(document, attribute);
        if (value === undefined) continue;
        const holders = graves.idHashesByKey.get(keyHash(value)) ?? new Set<string>();
        graves.idHashesByKey.set(keyHash(value), holders.add(idHash(document["xt/id"])));
      }
    }
    graves.lastTxId = Math.max(txId, graves.lastTxId);
    if (txId >= upTo) break;
  }
  return [...(graves.idHashesByKey.get(keyHash(key)) ?? [])];
}

/** The transaction since which an entity has existed without a break. */
function existsSince(snapshot: Snapshot, id: Edn): number {
  const versions = snapshot.history(id, { order: "asc" });
  return versions.at(versions.findLastIndex(({ contentHash }) => contentHash === null) + 1)?.txId ?? Infinity;
}

/** The members that had the key when they were deleted, and then the entity that has it now. */
export async function entitiesWithKey(store: Store, snapshot: Snapshot, resource: Resource, key: Edn): Promise<Edn[]> {
  const { attribute } = resource.key;
  // It may have been a member once, if it is none now.
  const holders = holdersOf(snapshot.db, attribute, key).slice(0, 1);
  const upTo = Math.min(snapshot.tx?.txId ?? -1, ...holders.map((id) => existsSince(snapshot, id)));
  const hashes = (await candidates(store, attribute, key, upTo)).flatMap((hash) => {
    const [last, ...earlier] = snapshot.history(named(hash), { order: "desc" });
    const isGone = last?.contentHash === null && last.txId <= upTo && !holders.some((id) => idHash(id) === hash);
    return isGone ? (earlier.find(({ contentHash }) => contentHash)?.contentHash ?? []) : [];
  });
  const deleted = [...(await store.documents(hashes)).values()].filter(
    (document) => isMember(resource, document) && hasFacts(document, { [attribute]: key }),
  );
  return [...deleted.map((document) => document["xt/id"]), ...holders];
}
