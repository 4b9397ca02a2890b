import { canonicalEdn, type Edn, ednEqual, type EdnRecord } from "../../edn/index.ts";
import type { Snapshot, Store, Version } from "../../store/types.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { isMember, type Item, itemOf, ownFields, valuesAt } from "../model/items.ts";
import { noSuchMember } from "../model/members.ts";
import { coerce } from "../model/values.ts";
import { entitiesWithKey } from "./deleted.ts";
import { MemberHistory } from "./member-history.ts";

/** What one transaction did to one member. */
export interface MemberRevision extends Pick<Version, "txId" | "txTime" | "validTime"> {
  readonly id: Edn;
  readonly before: Item | null;
  readonly after: Item | null;
  /** The entity's document before the change. Unlike `before`, it is set even if the entity was not a member then. */
  readonly earlier: EdnRecord | undefined;
}

/** Oldest first. Covers the deleted members that had the key too. */
export async function revisionsOf(
  store: Store,
  snapshot: Snapshot,
  resource: Resource,
  key: string,
): Promise<MemberRevision[]> {
  const value = coerce(snapshot.db, resource.key, key);
  const ids = value === undefined ? [] : await entitiesWithKey(store, snapshot, resource, value);
  const revisions = (await Promise.all(ids.map((id) => revisionsOfEntity(store, snapshot, resource, id)))).flat();
  if (revisions.length === 0) throw noSuchMember(snapshot.db, resource, key);
  return revisions.sort((a, b) => a.txId - b.txId);
}

async function revisionsOfEntity(
  store: Store,
  snapshot: Snapshot,
  resource: Resource,
  id: Edn,
): Promise<MemberRevision[]> {
  const fields = ownFields(resource);
  const history = await MemberHistory.of(store, snapshot, id, fields);
  return history.moments().flatMap(({ txId, txTime, validTime }) => {
    const [readBefore, readAfter] = [txId - 1, txId].map((known) => history.readerAt(known, validTime));
    const [before, after] = [readBefore, readAfter].map((read) => {
      const document = read(id);
      return isMember(resource, document) ? itemOf(fields, document, read) : null;
    });
    return ednEqual(before, after) ? [] : { txId, txTime, validTime, id, before, after, earlier: readBefore(id) };
  });
}

export function revisionIn(revisions: readonly MemberRevision[], txId: number): MemberRevision {
  const revision = revisions.find((candidate) => candidate.txId === txId);
  if (revision) return revision;
  throw new ExplorerError(`Transaction ${txId} did not change this member.`, {
    code: "unknown-change",
    kind: "not-found",
  });
}

export interface FieldChange {
  readonly field: string;
  readonly label: string;
  readonly before?: Edn;
  readonly after?: Edn;
  readonly removed?: Edn[];
  readonly added?: Edn[];
}

export function changesIn(resource: Resource, { before, after }: MemberRevision): FieldChange[] {
  return ownFields(resource).flatMap((field) =>
    changeOf(field, valuesAt(before, field.name), valuesAt(after, field.name)),
  );
}

function changeOf({ name, label, many }: Field, before: readonly Edn[], after: readonly Edn[]): FieldChange[] {
  if (ednEqual(before, after)) return [];
  if (!many) return [{ field: name, label, before: before.at(0), after: after.at(0) }];
  return [{ field: name, label, removed: difference(before, after), added: difference(after, before) }];
}

function difference(values: readonly Edn[], others: readonly Edn[]): Edn[] {
  const excluded = new Set(others.map(canonicalEdn));
  return values.filter((value) => !excluded.has(canonicalEdn(value)));
}
