// Undoes one change to a member by a three-way merge, so that later changes to other values stay.
//
//                      height   powers
//   before the change  180      flight
//   after it           185      flight, agility
//   now                185      flight, agility, stamina
//   after the undo     180      flight, stamina
//
// If the height were 190 by now, it would be a conflict, and nothing would be written. Undoing a creation deletes the
// member. Undoing a deletion brings back the same entity, and the references that others had to it.

import type { Db } from "../../datalog/index.ts";
import { type Edn, ednEqual } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import {
  clientValue,
  hasFacts,
  type Item,
  ownFields,
  readerOf,
  valueIdentity,
  valuesAt,
  withValues,
} from "../model/items.ts";
import { type Member, memberWithId } from "../model/members.ts";
import type { Editor } from "../write/editor.ts";
import { referrersOf } from "../write/referrers.ts";
import { movedSums } from "../write/sums.ts";
import type { MemberRevision } from "./revisions.ts";

function undoConflict(what: string, fields: readonly Field[] = []): ExplorerError {
  return new ExplorerError(`This change cannot be undone, because ${what}.`, {
    code: "undo-conflict",
    kind: "conflict",
    hint: "Undo the later changes first.",
    data: { errors: fields.map(({ name }) => ({ field: name, detail: "has changed since" })) },
  });
}

const changedSince = (fields: readonly Field[]): ExplorerError =>
  undoConflict(`${fields.map(({ name }) => name).join(", ")} changed again later`, fields);

/**
 * Reverses one revision in a new transaction, and keeps what later ones did to other values.
 * `dbBefore` is the database just before a deletion: it has the references that went with the member.
 */
export async function undo(
  editor: Editor,
  resource: Resource,
  revision: MemberRevision,
  dbBefore?: Db,
): Promise<Member | undefined> {
  const { id, before, after, earlier } = revision;
  const current = memberWithId(editor.db, resource, id);
  if (!after) {
    if (current) throw undoConflict(`the ${resource.singular} exists again`);
    return restore(editor, resource, revision, dbBefore);
  }
  if (!current) throw undoConflict(`the ${resource.singular} was deleted later`);
  const fields = ownFields(resource);
  if (before) {
    const [was, became] = withoutStaleSums(resource, [before, after], current.item);
    return editor.revert(resource, current, reverted(fields, was, became, current.item));
  }

  const edited = fields.filter(({ name }) => !ednEqual(valuesAt(after, name), valuesAt(current.item, name)));
  if (edited.length > 0) throw changedSince(edited);
  const wasPromoted = earlier && resource.promotes && hasFacts(earlier, resource.promotes);
  await editor.delete(resource, current, wasPromoted ? resource.promotes : undefined);
  return undefined;
}

/**
 * Removes from both states each sum, such as total power, whose terms were changed again later. It would look like a
 * conflict in the merge, and the editor recomputes it anyway.
 */
function withoutStaleSums(resource: Resource, [before, after]: readonly [Item, Item], current: Item): Item[] {
  const stale = movedSums(resource, after, current);
  const without = (item: Item, field: Field): Item => withValues(resource.fields, item, field, []);
  return [before, after].map((state) => stale.reduce(without, state));
}

/** A three-way merge, value by value. */
function reverted(fields: readonly Field[], before: Item, after: Item, current: Item): Item {
  const conflicting = new Set<Field>();
  const item = fields.reduce((result, field) => {
    const [was, became, is] = [before, after, current].map(
      (state) =>
        new Map(valuesAt(state, field.name).map((value) => [field.many ? valueIdentity(field, value) : "", value])),
    );
    for (const identity of new Set([...was.keys(), ...became.keys()])) {
      const [old, changed, now] = [was, became, is].map((values) => values.get(identity) ?? null);
      if (ednEqual(old, changed) || ednEqual(old, now)) continue;
      if (!ednEqual(changed, now)) conflicting.add(field);
      else if (old === null) is.delete(identity);
      else is.set(identity, old);
    }
    return withValues(fields, result, field, [...is.values()]);
  }, current);
  if (conflicting.size > 0) throw changedSince([...conflicting]);
  return item;
}

async function restore(
  editor: Editor,
  resource: Resource,
  revision: MemberRevision,
  dbBefore: Db | undefined,
): Promise<Member> {
  const { id, before, earlier = {} } = revision;
  const fieldAttributes = new Set(["xt/id", ...ownFields(resource).map(({ attribute }) => attribute)]);
  const facts = Object.fromEntries(Object.entries(earlier).filter(([attribute]) => !fieldAttributes.has(attribute)));
  const member = await editor.create(resource, before ?? {}, { id, facts });
  if (!dbBefore) return member;
  for (const { resource: owning, id: ownerId, field, part } of referrersOf(dbBefore, editor.catalog, resource, id)) {
    const owner = memberWithId(editor.db, owning, ownerId);
    const value: Edn | undefined = clientValue(field, part?.id ?? id, readerOf(dbBefore));
    if (!owner || value === undefined) continue;
    const values = valuesAt(owner.item, field.name);
    const settled = values.some((other) => !field.many || valueIdentity(field, other) === valueIdentity(field, value));
    if (!settled) await editor.update(owning, owner, withValues(owning.fields, owner.item, field, [...values, value]));
  }
  return memberWithId(editor.db, resource, member.id) ?? member;
}
