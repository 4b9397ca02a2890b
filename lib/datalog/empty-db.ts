import type { Edn, Keyword } from "../edn/index.ts";
import { Db, FIRST_TX, newValueTable } from "./db.ts";
import { withInput } from "./input.ts";
import type { ValueType } from "./schema/attribute.ts";
import { schemaFromMap } from "./schema/definition.ts";

type TypeName = `db.type/${ValueType}` | Keyword;

export interface AttributeDefinition {
  readonly "db/valueType"?: TypeName;
  readonly "db/cardinality"?: "db.cardinality/one" | "db.cardinality/many" | Keyword;
  readonly "db/unique"?: "db.unique/identity" | "db.unique/value" | Keyword;
  readonly "db/isComponent"?: boolean;
  readonly "db/tupleAttrs"?: readonly (string | Keyword)[];
  readonly "db/tupleTypes"?: readonly TypeName[];
  readonly "db/tupleType"?: TypeName;
  readonly "db/doc"?: string;
}

/** Definitions by attribute name; or the same as EDN, in text or parsed. */
export type SchemaInput = Readonly<Record<string, AttributeDefinition>> | Edn;

/** A database with no facts. Attributes that `schema` leaves out hold one value of any type. */
export function emptyDb(schema?: SchemaInput): Db {
  return new Db({
    values: newValueTable(),
    schema: withInput(schema, schemaFromMap),
    indexes: [],
    slots: new Map(),
    maxEntityId: 0,
    maxTx: FIRST_TX - 1,
  });
}
