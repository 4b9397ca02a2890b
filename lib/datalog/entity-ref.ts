// An entity's id is not always a name for it. In a transaction, each of these ids would be misread:
//
//   "lamp", -7    as a tempid
//   :height       as the entity with that ident
//   {:sku 7}      as a nested entity map
//
// `#xt/id "lamp"` always names the entity with exactly that id, whether or not it has facts. Code that reads an id from
// a database and hands it back must wrap it with `entityRef`, or with `valueRef` if it is an attribute's value.

import { type Edn, sequenceItems, Tagged } from "../edn/index.ts";
import { partType, type Schema, XT_ID } from "./schema/schema.ts";
import { isInline } from "./values/ids.ts";

/** The form that names the entity with this id, in a transaction or a read. */
export function entityRef(id: Edn): Edn {
  return isInline(id) ? id : new Tagged(XT_ID, id);
}

export function isEntityRef(form: unknown): form is Tagged {
  return form instanceof Tagged && form.tag === XT_ID;
}

/** The form that stands for one stored value of an attribute: the value itself, with `entityRef` around each id. */
export function valueRef({ schema }: { readonly schema: Schema }, name: string, value: Edn): Edn {
  const attribute = schema.get(name);
  if (attribute?.valueType === "ref") return entityRef(value);
  if (attribute?.valueType !== "tuple") return value;
  const wrap = (part: Edn, at: number): Edn =>
    part !== null && partType(schema, attribute, at) === "ref" ? entityRef(part) : part;
  return sequenceItems(value)?.map(wrap) ?? value;
}
