import type { Db } from "../../datalog/index.ts";
import { type Edn, ednEqual } from "../../edn/index.ts";
import type { Resource, ResourceLink } from "../model/catalog.ts";
import { type Item, valuesIn, withValues } from "../model/items.ts";
import { holdersOf, keyOf, type Member, memberNamed, noSuchMember } from "../model/members.ts";
import { coerce } from "../model/values.ts";
import { narrowed, type Selection } from "../read/selection.ts";
import { everyMember } from "../read/views.ts";
import type { Editor } from "./editor.ts";

/** A member as a read shows it, with its holder count if it has one. */
export function memberItem(db: Db, resource: Resource, key: string): Item {
  return memberNamed(everyMember(db, resource).db, resource, key).item;
}

/** The members at the far end of a link. */
export function linked(db: Db, { from, to, field, reversed }: ResourceLink, key: string): Selection {
  const item = memberItem(db, from, key);
  if (reversed) return narrowed(everyMember(db, to), { field, operator: "eq", operands: [keyOf(from, item)] });
  // A reference may lead out of the resource, as to a nemesis who is no hero, and the list still shows it.
  const targets = { ...everyMember(db, to), resource: { ...to, membership: {} } };
  return narrowed(targets, { field: to.key, operator: "in", operands: valuesIn(item, field) });
}

/**
 * Sorts the two keys in a link's path into the member that stores the field and the value, whichever way the link goes.
 */
export function endsOf(
  link: ResourceLink,
  key: string,
  otherKey: string,
): { owning: Resource; ownerKey: string; valueKey: string } {
  return link.reversed
    ? { owning: link.to, ownerKey: otherKey, valueKey: key }
    : { owning: link.from, ownerKey: key, valueKey: otherKey };
}

/** Adding a pair that exists, or deleting one that does not, changes nothing. */
export async function setLinked(
  editor: Editor,
  link: ResourceLink,
  owner: Member,
  valueKey: string,
  wanted: boolean,
): Promise<Member> {
  const { field, reversed } = link;
  const [owning, target] = reversed ? [link.to, link.from] : [link.from, link.to];
  const value = valueKey.trim() === "" ? undefined : coerce(editor.db, field, valueKey);
  const exists = (key: Edn): boolean =>
    field.targetKey === undefined || holdersOf(editor.db, field.targetKey, key).length > 0;
  if (value === undefined || !exists(value)) throw noSuchMember(editor.db, target, valueKey);
  const others = valuesIn(owner.item, field).filter((other) => !ednEqual(other, value));
  const values = wanted ? [value, ...(field.many ? others : [])] : others;
  return editor.update(owning, owner, withValues(owning.fields, owner.item, field, values));
}
