import { type Edn, ednEqual, Keyword, setField } from "../../edn/index.ts";
import type { PendingDb } from "../transact/pending-db.ts";
import { NONE } from "../values/ids.ts";
import { compareIds } from "../values/order.ts";
import type { Attribute } from "./attribute.ts";
import { DEFINING_KEYS, readDefinition } from "./definition.ts";
import { IDENT, Schema, XT_ID } from "./schema.ts";

/** The draft's schema after the entities, which are or may have become attributes, have changed. */
export function reinstall(draft: PendingDb, entities: Iterable<number>): Schema {
  const { schema } = draft;
  let installed: Map<number, Attribute> | undefined;
  for (const entity of entities) {
    const before = schema.installed.get(entity);
    const after = attributeAt(draft, entity);
    if (ednEqual(before?.definition ?? null, after?.definition ?? null)) continue;
    installed ??= new Map(schema.installed);
    if (after) installed.set(entity, after);
    else installed.delete(entity);
  }
  if (!installed) return schema;
  return new Schema(schema.initial, new Map([...installed].sort(([a], [b]) => compareIds(draft.values, a, b))));
}

function attributeAt(draft: PendingDb, entity: number): Attribute | undefined {
  const first = (name: string): number => draft.index(name)?.firstValue(entity) ?? NONE;
  if (first(IDENT) === NONE || DEFINING_KEYS.every((key) => first(key) === NONE)) return undefined;
  const definition: Record<string, Edn> = {};
  for (const { attribute, datoms } of draft.allColumns()) {
    const values = datoms.valuesOf(entity).map((id) => draft.values.decode(id));
    if (values.length === 0 || attribute.name === XT_ID) continue;
    setField(definition, attribute.name, values.length > 1 ? new Set(values) : values[0]);
  }
  const ident = definition[IDENT];
  return ident instanceof Keyword ? readDefinition(ident.text, definition) : undefined;
}
