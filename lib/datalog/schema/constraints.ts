import { type Edn, ednEqual } from "../../edn/index.ts";
import type { Db } from "../db.ts";
import { DatalogError, show } from "../errors.ts";
import type { Attribute } from "./attribute.ts";
import { conform } from "./conform.ts";
import { badSchema, checkDefinition } from "./definition.ts";
import type { Schema } from "./schema.ts";

export function wrongType(attribute: Attribute, value: unknown): DatalogError {
  const { name, valueType, tupleTypes, tupleType } = attribute;
  const parts = tupleTypes?.map((part) => part ?? "any").join(", ") ?? tupleType;
  const type = `:db.type/${valueType}${parts === undefined ? "" : ` (${parts})`}`;
  return new DatalogError(`:${name} takes a value of ${type}, and ${show(value)} is not one.`, {
    code: "wrong-type",
    form: value,
    data: { attribute: name },
  });
}

export function notUnique(attribute: Attribute, value: Edn, holder: Edn): DatalogError {
  return new DatalogError(`:${attribute.name} is unique, and entity ${show(holder)} already has ${show(value)}.`, {
    code: "unique-conflict",
    kind: "conflict",
    form: value,
    data: { attribute: attribute.name },
  });
}

/** Throws if the entity's values break the attribute's type, cardinality or uniqueness. */
export function checkValues(db: Db, attribute: Attribute, entity: number): void {
  const index = db.index(attribute.name);
  if (!index) return;
  const ids = index.valuesOf(entity);
  if (ids.length > 1 && !attribute.many) {
    const problem = `holds one value, and entity ${show(db.values.decode(entity))} has ${ids.length}.`;
    throw new DatalogError(`:${attribute.name} ${problem}`, {
      code: "wrong-cardinality",
      data: { attribute: attribute.name },
    });
  }
  for (const id of ids) {
    const value = db.values.decode(id);
    const conformed = value === null ? undefined : conform(attribute, value);
    if (attribute.valueType && (conformed === undefined || !ednEqual(conformed, value))) {
      throw wrongType(attribute, value);
    }
    const other = attribute.unique && index.entitiesWith(id).find((holder) => holder !== entity);
    if (other !== undefined) throw notUnique(attribute, value, db.values.decode(other));
  }
}

/** Throws if a definition that changed since `before` is malformed, or if the data in `db` breaks it. */
export function checkSchemaChange(before: Schema, db: Db): void {
  if (db.schema === before) return;
  for (const attribute of db.schema.attributes) {
    const earlier = before.get(attribute.name);
    if (earlier !== attribute || attribute.tupleAttrs) checkDefinition(db.schema, attribute);
    if (isStricter(attribute, earlier)) checkData(db, attribute, earlier);
  }
  for (const attribute of db.schema.installed.values()) {
    if (db.schema.get(attribute.name) !== attribute) checkDefinition(db.schema, attribute);
  }
  for (const { name } of before.attributes) {
    if (db.schema.get(name) || !db.index(name)?.size) continue;
    throw new DatalogError(`:${name} is still in use, so it cannot be removed or renamed.`, {
      code: "attribute-in-use",
      kind: "conflict",
      hint: "Retract its values first.",
      data: { attribute: name },
    });
  }
}

function isStricter(attribute: Attribute, earlier: Attribute | undefined): boolean {
  if (!earlier) return true;
  const typeOf = ({ valueType, tupleType, tupleTypes }: Attribute): string => [valueType, tupleType, tupleTypes].join();
  const becameUnique = attribute.unique !== undefined && earlier.unique === undefined;
  return becameUnique || (earlier.many && !attribute.many) || typeOf(attribute) !== typeOf(earlier);
}

function checkData(db: Db, attribute: Attribute, earlier: Attribute | undefined): void {
  const rows = db.index(attribute.name)?.scan();
  if (!rows) return;
  const becameRef = attribute.valueType === "ref" && earlier?.valueType !== undefined && earlier.valueType !== "ref";
  rows.entities.forEach((entity, row) => {
    if (row === 0 || entity !== rows.entities[row - 1]) checkValues(db, attribute, entity);
    if (becameRef && !db.hasFacts(rows.values[row])) {
      const value = show(db.values.decode(rows.values[row]));
      throw badSchema(attribute, `cannot become a reference: its value ${value} is not an entity.`);
    }
  });
}
