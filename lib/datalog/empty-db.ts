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

/**
 * A schema: a map from attribute to definition, as in DataScript, or a list of definitions, as in Datomic. Either may
 * also be EDN text or parsed EDN.
 * @example const schema: SchemaInput = { mentor: { "db/valueType": "db.type/ref" } }
 */
export type SchemaInput =
  | Readonly<Record<string, AttributeDefinition>>
  | readonly (AttributeDefinition & { readonly "db/ident": string | Keyword })[]
  | Edn;

/**
 * Returns a new database. An attribute that `schema` leaves out holds one value of any type. The database has no facts,
 * unless a schema list holds plain idents such as `{:db/ident :side/good}`, which become entities.
 * @example const db = emptyDb({ name: { "db/unique": "db.unique/identity" } })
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
