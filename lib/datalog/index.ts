export {
  Char,
  type Edn,
  EdnError,
  type EdnRecord,
  Keyword,
  kw,
  List,
  list,
  parseEdn,
  printEdn,
  Sym,
  sym,
  Tagged,
  Uuid,
} from "../edn/index.ts";
export { datoms } from "./datoms.ts";
export type { Db } from "./db.ts";
export { type AttributeDefinition, emptyDb, type SchemaInput } from "./empty-db.ts";
export { type Entity, entity } from "./entity.ts";
export { DatalogError } from "./errors.ts";
export { pull, type PullInput, pullMany } from "./pull/index.ts";
export * from "./query/index.ts";
export { dbWith, transact } from "./transact/transact.ts";
export type { Datom, EntityMap, TxData, TxFunction, TxInput, TxReport } from "./transact/types.ts";
