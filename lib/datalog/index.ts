// The public API of `hero-explorer/datalog`, which must stay backward compatible. The server takes internals from
// host.ts.

export {
  Char,
  type Edn,
  EdnError,
  type EdnRecord,
  Keyword,
  kw,
  List,
  parseEdn,
  printEdn,
  Sym,
  sym,
  Tagged,
  Uuid,
} from "../edn/index.ts";
export { datoms } from "./datoms.ts";
export type { Db } from "./db.ts";
export { emptyDb, type SchemaInput } from "./empty-db.ts";
export { type Entity, entity } from "./entity.ts";
export { DatalogError } from "./errors.ts";
export { pull, type PullInput } from "./pull/index.ts";
export { explain, q, query, queryAsync, type QueryInput } from "./query/index.ts";
export type { Diagnostic, PlanStep, QueryOptions, QueryResult } from "./query/types.ts";
export { loadDb, saveDb } from "./save/saved-db.ts";
export { dbWith, transact } from "./transact/transact.ts";
export type { Datom, TxInput, TxReport } from "./transact/types.ts";
