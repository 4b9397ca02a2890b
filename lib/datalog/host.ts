// The engine's internals that the rest of this package (its "host") may use. They are not part of the public API.

export { Db, FIRST_TX } from "./db.ts";
export { attribute, attributeCounts, attributes, columnOf, datomCount, distinctValues } from "./describe.ts";
export { checkDocuments, type DocumentChange, documentOf, withDocuments } from "./documents.ts";
export { entityRef, valueRef } from "./entity-ref.ts";
export { show } from "./errors.ts";
export { dbOfDatoms } from "./from-datoms.ts";
export { readText } from "./input.ts";
export { compact } from "./save/compact.ts";
export { loadDb, saveDb } from "./save/saved-db.ts";
export type { AttributeIndex } from "./indexes/attribute-index.ts";
export { pullMany } from "./pull/index.ts";
export { builtIns } from "./query/builtins/index.ts";
export { checkQuery } from "./query/check-query.ts";
export { hostQ, hostQuery, hostQueryAsync } from "./query/index.ts";
export { type ColumnSignature, type Signature, signatureOf } from "./query/signature/signature.ts";
export type { ValueType } from "./query/signature/value-types.ts";
export type { CallContext, HostQueryOptions, HostQueryResult, QueryFunction } from "./query/types.ts";
export { type DbView, resolveEntity } from "./resolve.ts";
export { type Attribute, forwardName } from "./schema/attribute.ts";
export { conform } from "./schema/conform.ts";
export { partType } from "./schema/schema.ts";
export { StepwiseTransaction } from "./transact/stepwise.ts";
export { transactWith } from "./transact/transact.ts";
export { type Pairs, sortPairs } from "./indexes/sorted-pairs.ts";
export { FIRST_INTERNED, isInline, NONE } from "./values/ids.ts";
export { compareValues, kindOf } from "./values/order.ts";
export * from "./values/vector.ts";
