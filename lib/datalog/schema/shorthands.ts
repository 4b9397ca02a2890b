import { type EdnRecord, kw } from "../../edn/index.ts";

// Shorthands for Datomic-style attribute maps.

export type ValueType = "string" | "keyword" | "long" | "double" | "boolean" | "instant" | "ref";

export function one(ident: string, type: ValueType, doc: string, more: EdnRecord = {}): EdnRecord {
  return {
    "db/ident": kw(ident),
    "db/valueType": kw(`db.type/${type}`),
    "db/cardinality": kw("db.cardinality/one"),
    "db/doc": doc,
    ...more,
  };
}

export const many = (ident: string, type: ValueType, doc: string, more: EdnRecord = {}): EdnRecord =>
  one(ident, type, doc, { "db/cardinality": kw("db.cardinality/many"), ...more });

export const identity = (ident: string, doc: string, type: ValueType = "string"): EdnRecord =>
  one(ident, type, doc, { "db/unique": kw("db.unique/identity") });

export const components = (ident: string, doc: string): EdnRecord =>
  many(ident, "ref", doc, { "db/isComponent": true });
