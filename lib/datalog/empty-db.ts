import type { Edn, Keyword } from "../edn/index.ts";
import { Db, FIRST_TX, newValueTable } from "./db.ts";
import { withInput } from "./input.ts";
import type { ValueType } from "./schema/attribute.ts";
import { readSchema } from "./schema/definition.ts";
import { dbWith } from "./transact/transact.ts";

type TypeName = `db.type/${ValueType}` | Keyword;

interface AttributeDefinition {
  readonly "db/valueType"?: TypeName;
  readonly "db/cardinality"?: "db.cardinality/one" | "db.cardinality/many" | Keyword;
  readonly "db/unique"?: "db.unique/identity" | "db.unique/value" | Keyword;
  readonly "db/isComponent"?: boolean;
  readonly "db/tupleAttrs"?: readonly (string | Keyword)[];
  readonly "db/tupleTypes"?: readonly TypeName[];
  readonly "db/tupleType"?: TypeName;
  readonly "db/doc"?: string;
}

/** Definitions by attribute name, as in DataScript, or a list of them, as in Datomic; or either as EDN, in text or parsed. */
export type SchemaInput =
  | Readonly<Record<string, AttributeDefinition>>
  | readonly (AttributeDefinition & { readonly "db/ident": string | Keyword })[]
  | Edn;

/**
 * A database with no facts, but for the idents in a schema list that name no attribute. Attributes that `schema`
 * leaves out hold one value of any type.
 */
export function emptyDb(schema?: SchemaInput): Db {
  const { declared, idents } = withInput(schema, readSchema);
  const db = new Db({
    values: newValueTable(),
    schema: declared,
    indexes: [],
    slots: new Map(),
    maxEntityId: 0,
    maxTx: FIRST_TX - 1,
  });
  return idents.length > 0 ? dbWith(db, idents) : db;
}
