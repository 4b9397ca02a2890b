// What the layers above need of the engine beyond its public interface.

export { FIRST_TX } from "./db.ts";
export { attribute, attributeCounts, attributes, datomCount, distinctValues } from "./describe.ts";
export { checkDocuments, type DocumentChange, documentOf, withDocuments } from "./documents.ts";
export { compact, loadDb, saveDb } from "./image.ts";
export type { Attribute, ValueType } from "./schema/attribute.ts";
export { conform } from "./schema/conform.ts";
export { type HostTxReport, transactWith } from "./transact/transact.ts";
export type { TxOptions } from "./transact/types.ts";
export { compareValues } from "./values/order.ts";
