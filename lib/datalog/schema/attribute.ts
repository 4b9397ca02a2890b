import { type EdnRecord, type Keyword, kw } from "../../edn/index.ts";

/** The names in `:db.type/…`. */
export const VALUE_TYPES = [
  "string",
  "keyword",
  "symbol",
  "boolean",
  "long",
  "double",
  "float",
  "number",
  "bigint",
  "bigdec",
  "instant",
  "uuid",
  "uri",
  "ref",
  "tuple",
] as const;

export type ValueType = (typeof VALUE_TYPES)[number];

export interface Attribute {
  /** Without the colon, such as `team/name`. */
  readonly name: string;
  readonly keyword: Keyword;
  /** Undefined if the attribute accepts any type. */
  readonly valueType: ValueType | undefined;
  readonly many: boolean;
  readonly unique: "identity" | "value" | undefined;
  readonly isComponent: boolean;
  readonly doc: string | undefined;
  /** The attributes from which a composite tuple is derived. */
  readonly tupleAttrs: readonly string[] | undefined;
  /** The type of each part of a tuple of fixed length; undefined for a part of any type. */
  readonly tupleTypes: readonly (ValueType | undefined)[] | undefined;
  /** The type of all parts of a tuple of any length. */
  readonly tupleType: ValueType | undefined;
  /** The map that declared the attribute, including any keys that the application added. */
  readonly definition: EdnRecord;
}

/** The defaults for an undeclared attribute: one value of any type. */
export function plainAttribute(name: string, keyword: Keyword = kw(name)): Attribute {
  return {
    name,
    keyword,
    valueType: undefined,
    many: false,
    unique: undefined,
    isComponent: false,
    doc: undefined,
    tupleAttrs: undefined,
    tupleTypes: undefined,
    tupleType: undefined,
    definition: {},
  };
}

/**
 * The attribute that `:team/_members` reads backwards, here `team/members`.
 * Undefined for a forward name, which includes one with two underscores, such as `:__proto__`.
 */
export function forwardName(name: string): string | undefined {
  const at = name.indexOf("/") + 1;
  const isReverse = name[at] === "_" && name.length > at + 1 && name[at + 1] !== "_";
  return isReverse ? name.slice(0, at) + name.slice(at + 1) : undefined;
}

/** Plain JavaScript may write a keyword as a string, with or without its colon. */
export function withoutColon(text: string): string {
  return text.length > 1 && text[0] === ":" ? text.slice(1) : text;
}
