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
export { type Entity, entity, type EntityValue } from "./entity.ts";
export { DatalogError } from "./errors.ts";
export { pull, type PullInput, pullMany, type PullOptions } from "./pull/index.ts";
export { type BuiltIn, builtIns } from "./query/builtins/index.ts";
export { checkQuery } from "./query/check-query.ts";
export { explain, q, query, queryAsync, type QueryInput } from "./query/index.ts";
export type {
  Aggregate,
  CallContext,
  Diagnostic,
  PlanStep,
  QueryFunction,
  QueryOptions,
  QueryResult,
} from "./query/types.ts";
export { dbWith, transact } from "./transact/transact.ts";
export type { Datom, EntityMap, TxData, TxFunction, TxInput, TxReport } from "./transact/types.ts";
