import { entityRef } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { ednEqual, kw } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { type Item, valueIdentity, valuesAt, withValues } from "../model/items.ts";
import { type Member, memberNamed } from "../model/members.ts";
import { coerce } from "../model/values.ts";
import { MEMBER } from "../read/clauses.ts";
import type { Selection } from "../read/selection.ts";
import type { Editor } from "./editor.ts";

export const partKey = ({ parts }: Field): Field | undefined => parts?.fields.find(({ name }) => name === parts.key);

/** The parts that a field holds, as the members of a resource of their own. */
export function partsResource(field: Field): Resource {
  const fields = field.parts?.fields ?? [];
  const key = partKey(field) ?? fields[0];
  return { name: field.name, singular: "part", parameter: "part", key, fields, membership: {}, writable: false };
}

export function partsOf(db: Db, resource: Resource, key: string, field: Field): Selection {
  const within = [[entityRef(memberNamed(db, resource, key).id), kw(field.attribute), MEMBER]];
  return { db, resource: partsResource(field), filters: [], within };
}

/** The first of an item's parts whose key reads as `key`. */
export function findPart(db: Db, item: Item, field: Field, key: string): Item | undefined {
  const keyField = partsResource(field).key;
  const wanted = [coerce(db, keyField, key) ?? null];
  return (valuesAt(item, field.name) as readonly Item[]).find((part) =>
    ednEqual(valuesAt(part, keyField.name), wanted),
  );
}

export function partNamed(db: Db, item: Item, field: Field, key: string): Item {
  const part = findPart(db, item, field, key);
  if (part) return part;
  throw new ExplorerError(`There is no ${JSON.stringify(key)} under ${field.name}.`, {
    code: "unknown-part",
    kind: "not-found",
  });
}

/** Puts `part` in the place of `old`. Without `old` it adds, and without `part` it removes. */
export async function replacePart(
  editor: Editor,
  resource: Resource,
  owner: Member,
  field: Field,
  { old, part }: { old?: Item; part?: Item },
): Promise<Member> {
  const others = valuesAt(owner.item, field.name).filter((other) => other !== old);
  if (part && others.some((other) => valueIdentity(field, other) === valueIdentity(field, part))) {
    throw new ExplorerError(`This part is already under ${field.name}.`, { code: "key-taken", kind: "conflict" });
  }
  return editor.update(
    resource,
    owner,
    withValues(resource.fields, owner.item, field, part ? [...others, part] : others),
  );
}
