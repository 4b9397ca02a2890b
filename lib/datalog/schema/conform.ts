import { type Attribute, type ValueType, withoutColon } from "./attribute.ts";
import { type Edn, Keyword, kw, sequenceItems, Sym, Uuid } from "../../edn/index.ts";
import { parseInstant } from "../../support/dates.ts";
import { losslessDouble } from "../../support/doubles.ts";

/**
 * The value as the attribute stores it, or undefined if it is of the wrong type.
 * JSON has no keywords, instants or UUIDs, so a string that spells one is taken for it.
 */
export function conform(attribute: Attribute, value: Edn): Edn | undefined {
  if (attribute.valueType !== "tuple") return conformTo(attribute.valueType, value);
  const parts = sequenceItems(value);
  const { tupleTypes, tupleType } = attribute;
  if (!parts || (tupleTypes && tupleTypes.length !== parts.length)) return undefined;
  const conformed = parts.map((part, at) => (part === null ? null : conformTo(tupleTypes?.[at] ?? tupleType, part)));
  return conformed.includes(undefined) ? undefined : (conformed as Edn[]);
}

export function conformTo(type: ValueType | undefined, value: Edn): Edn | undefined {
  if (typeof value === "string") return fromString(type, value);
  if (typeof value === "bigint" && (type === "double" || type === "float")) return losslessDouble(value);
  return hasType(type, value) ? value : undefined;
}

function fromString(type: ValueType | undefined, text: string): Edn | undefined {
  if (type === "keyword") return text === "" ? undefined : kw(withoutColon(text));
  if (type === "instant") return parseInstant(text);
  if (type === "uuid") return Uuid.parse(text);
  return hasType(type, text) ? text : undefined;
}

function hasType(type: ValueType | undefined, value: Edn): boolean {
  switch (type) {
    case undefined:
    case "ref":
      return true;
    case "string":
    case "uri":
      return typeof value === "string";
    case "keyword":
      return value instanceof Keyword;
    case "symbol":
      return value instanceof Sym;
    case "boolean":
      return typeof value === "boolean";
    case "long":
      return typeof value === "bigint" ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value);
    case "bigint":
      return typeof value === "bigint" || Number.isSafeInteger(value);
    case "double":
    case "float":
      return typeof value === "number";
    case "number":
    case "bigdec":
      return typeof value === "number" || typeof value === "bigint";
    case "instant":
      return value instanceof Date;
    case "uuid":
      return value instanceof Uuid;
    case "tuple":
      return sequenceItems(value) !== undefined;
  }
}
