import { type Edn, ednEqual, Keyword, setField } from "../../edn/index.ts";
import type { Overlay } from "../indexes/overlay.ts";
import { NONE } from "../values/ids.ts";
import { compareIds } from "../values/order.ts";
import type { ValueTable } from "../values/table.ts";
import type { Attribute } from "./attribute.ts";
import { DEFINING_KEYS, readDefinition } from "./definition.ts";
import { IDENT, Schema, XT_ID } from "./schema.ts";

/** The facts that attribute definitions are read from, usually those of a transaction in progress. */
export interface SchemaFacts {
  readonly values: ValueTable;
  readonly schema: Schema;
  index(name: string): Overlay | undefined;
  allColumns(): readonly { readonly attribute: Attribute; readonly datoms: Overlay }[];
}

/** Reads the attribute definitions of the changed `entities` again. Returns the same schema if none has changed. */
export function updateInstalled(db: SchemaFacts, entities: Iterable<number>): Schema {
  const { schema } = db;
  let installed: Map<number, Attribute> | undefined;
  for (const entity of entities) {
    const before = schema.installed.get(entity);
    const after = attributeAt(db, entity);
    if (ednEqual(before?.definition ?? null, after?.definition ?? null)) continue;
    installed ??= new Map(schema.installed);
    if (after) installed.set(entity, after);
    else installed.delete(entity);
  }
  if (!installed) return schema;
  return new Schema(schema.initial, new Map([...installed].sort(([a], [b]) => compareIds(db.values, a, b))));
}

function attributeAt(db: SchemaFacts, entity: number): Attribute | undefined {
  const first = (name: string): number => db.index(name)?.firstValue(entity) ?? NONE;
  if (first(IDENT) === NONE || DEFINING_KEYS.every((key) => first(key) === NONE)) return undefined;
  const definition: Record<string, Edn> = {};
  for (const { attribute, datoms } of db.allColumns()) {
    const values = datoms.valuesOf(entity).map((id) => db.values.decode(id));
    if (values.length === 0 || attribute.name === XT_ID) continue;
    setField(definition, attribute.name, values.length > 1 ? new Set(values) : values[0]);
  }
  const ident = definition[IDENT];
  return ident instanceof Keyword ? readDefinition(ident.text, definition) : undefined;
}
