import { type Edn, getField } from "../../edn/index.ts";
import type { Resource } from "../model/catalog.ts";
import { type Item, valueIdentity, valuesAt, withValues } from "../model/items.ts";
import { findMember, keyText, type Member } from "../model/members.ts";
import type { Editor } from "./editor.ts";
import { mergeInput } from "./input.ts";

/** Adds facts as a Datalog transaction does: a single value replaces the old one, and a list adds to the old ones. */
export async function upsert(editor: Editor, resource: Resource, body: Edn): Promise<Member> {
  const given = mergeInput(editor.db, resource, {}, body);
  const member = findMember(editor.db, resource, keyText(resource, given));
  if (!member) return editor.create(resource, given);
  const merged = resource.fields
    .filter(({ name }) => getField(given, name) !== undefined)
    .reduce<Item>((item, field) => {
      const values = [...(field.many ? valuesAt(item, field.name) : []), ...valuesAt(given, field.name)];
      const distinct = new Map(values.map((value) => [valueIdentity(field, value), value]));
      return withValues(resource.fields, item, field, [...distinct.values()]);
    }, member.item);
  return editor.update(resource, member, merged);
}
