// The public API of `hero-explorer/datascript`: the functions of the npm package `datascript`, on our engine. That
// package is CommonJS, so its users import it by name, as a namespace or as a default. All three work here.

import * as functions from "./functions.ts";

export * from "./functions.ts";
export type { Conn, Listener, ResetReport, TxReport } from "./connection.ts";
export type { Datom, DatomInput } from "./datom.ts";
export type { DB } from "./db.ts";
export type { Entity } from "./entity.ts";
export type { EntityId } from "./entity-ids.ts";
export type { Index } from "./indexes.ts";
export type { AttributeSchema, Schema } from "./schema.ts";
export type { Serialized } from "./serializable.ts";
export type { TxData } from "./transaction.ts";

export default functions;
