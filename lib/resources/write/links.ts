import type { Db } from "../../datalog/index.ts";
import { type Edn, ednEqual } from "../../edn/index.ts";
import type { Link, Resource } from "../model/catalog.ts";
import type { Editor } from "./editor.ts";
import { type Item, valuesIn, withValues } from "../model/items.ts";
import { holdersOf, keyOf, type Member, memberNamed, noSuchMember } from "../model/members.ts";
import { narrowed, type Selection } from "../read/selection.ts";
import { coerce } from "../model/values.ts";
import { everyMember } from "../read/views.ts";

/** A member as a read shows it, with its holder count if it has one. */
export function shownMember(db: Db, resource: Resource, key: string): Item {
  return memberNamed(everyMember(db, resource).db, resource, key).item;
}

/** The members at the far end of a link. */
export function linked(db: Db, { from, to, field, reversed }: Link, key: string): Selection {
  const item = shownMember(db, from, key);
  if (reversed) return narrowed(everyMember(db, to), { field, operator: "eq", operands: [keyOf(from, item)] });
  // A reference may lead out of the resource, as to a nemesis who is no hero, and the list still shows it.
  const targets = { ...everyMember(db, to), resource: { ...to, membership: {} } };
  return narrowed(targets, { field: to.key, operator: "in", operands: valuesIn(item, field) });
}

/** The two ends of one pair, whichever way the link was followed. */
export function endsOf(
  link: Link,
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
  link: Link,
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
