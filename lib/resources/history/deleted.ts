import type { Edn } from "../../edn/index.ts";
import { idHash } from "../../store/index.ts";
import type { Snapshot, Store } from "../../store/types.ts";
import type { Resource } from "../model/catalog.ts";
import { hasFacts, isMember } from "../model/items.ts";
import { holdersOf } from "../model/members.ts";
import { deletedIndexOf } from "./deleted-index.ts";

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
  const candidates = await deletedIndexOf(store, attribute).candidates(key, upTo);
  const hashes = candidates.flatMap((candidate) => {
    const [last, ...earlier] = snapshot.history(candidate, { order: "desc" });
    const isGone = last?.contentHash === null && last.txId <= upTo && !holders.some((id) => idHash(id) === last.idHash);
    return isGone ? (earlier.find(({ contentHash }) => contentHash)?.contentHash ?? []) : [];
  });
  const deleted = [...(await store.documents(hashes)).values()].filter(
    (document) => isMember(resource, document) && hasFacts(document, { [attribute]: key }),
  );
  return [...deleted.map((document) => document["xt/id"]), ...holders];
}
