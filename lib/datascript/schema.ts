import { attributes, type Attribute, show } from "../datalog/host.ts";
import { DatalogError, emptyDb } from "../datalog/index.ts";
import { type Edn, type EdnMap, isMap, isRecord, Keyword, kw, mapEntries, mapOf, sequenceItems } from "../edn/index.ts";
import { keywordOf, nameOf, toEngineName } from "./names.ts";
import { toEngine } from "./values.ts";

/**
 * How one attribute behaves. Keys of your own are kept, and mean nothing to the database.
 * @example const friends: AttributeSchema = { ":db/valueType": ":db.type/ref" }
 */
export interface AttributeSchema {
  readonly ":db/valueType"?: Spelling<":db.type/ref" | ":db.type/tuple">;
  readonly ":db/cardinality"?: Spelling<":db.cardinality/one" | ":db.cardinality/many">;
  readonly ":db/unique"?: Spelling<":db.unique/identity" | ":db.unique/value">;
  readonly ":db/isComponent"?: boolean;
  readonly ":db/index"?: boolean;
  readonly ":db/tupleAttrs"?: readonly string[];
  readonly ":db/tupleTypes"?: readonly string[];
  readonly ":db/tupleType"?: string;
  readonly [key: string]: unknown;
}

/** Offers the choices in an editor, and still takes a schema that was not declared `as const`. */
type Spelling<Choice extends string> = Choice | (string & {});

/**
 * The attributes that need a declaration, by name.
 * @example const schema: Schema = { name: { ":db/unique": ":db.unique/identity" } }
 */
export type Schema = Readonly<Record<string, AttributeSchema>>;

const REF = kw("db.type/ref");
const TUPLE = kw("db.type/tuple");

/** @internal A checked schema. */
export class DbSchema {
  /** As it is serialised: a map from each attribute's name to its definition. */
  readonly definitions: ReadonlyMap<string, EdnMap>;
  readonly attributes: readonly Attribute[];
  private readonly byName: ReadonlyMap<string, Attribute>;

  constructor(definitions: Edn) {
    const entries = entriesOf(definitions ?? {}, "A schema");
    const declared = new Map(entries.map(([key, given]) => [keywordOf(key), engineDefinition(nameOf(key), given)]));
    this.definitions = new Map(entries.map(([key, given]) => [nameOf(key), given as EdnMap]));
    this.attributes = attributes(emptyDb(declared)).map(withUntypedParts);
    this.byName = new Map(this.attributes.map((attribute) => [attribute.name, attribute]));
  }

  /** Reads a schema written in JavaScript, where a string that starts with a colon stands for a keyword. */
  static of(schema: Schema | null | undefined): DbSchema {
    if (!isRecord(schema)) return new DbSchema(toEngine(schema));
    return new DbSchema(new Map(Object.entries(schema).map(([name, given]) => [name, withKeywords(given)])));
  }

  get(name: string): Attribute | undefined {
    return this.byName.get(toEngineName(name));
  }

  isRef(name: string): boolean {
    return this.get(name)?.valueType === "ref";
  }

  /** Whether DataScript keeps the attribute in its `:avet` index. The engine indexes every attribute. */
  isIndexed(name: string): boolean {
    const { unique, tupleAttrs, definition } = this.get(name) ?? {};
    return this.isRef(name) || unique !== undefined || tupleAttrs !== undefined || definition?.["db/index"] === true;
  }
}

function withKeywords(value: unknown): Edn {
  if (typeof value === "string") return value.startsWith(":") ? kw(value.slice(1)) : value;
  if (!isRecord(value)) return toEngine(value, withKeywords);
  return mapOf(Object.entries(value).map(([key, item]) => [withKeywords(key), withKeywords(item)]));
}

function entriesOf(form: Edn, what: string): [Edn, Edn][] {
  if (isMap(form)) return mapEntries(form);
  throw new DatalogError(`${what} is an object, and ${show(form)} is not one.`, { code: "bad-schema" });
}

function engineDefinition(name: string, given: Edn): Edn {
  const entries = entriesOf(given ?? {}, `The definition of ${show(name)}`).filter(([key]) => key instanceof Keyword);
  // DataScript checks only which parts of a tuple are references. `withUntypedParts` takes the stand-in away again.
  const partType = (type: Edn): Edn => (type instanceof Keyword && type !== REF ? kw("db.type/string") : type);
  return mapOf(
    entries.map(([key, value]) => {
      if (key === kw("db/valueType") && value !== null && value !== REF && value !== TUPLE) {
        throw new DatalogError(`${show(name)} cannot have ${show(value)} as its :db/valueType.`, {
          code: "bad-schema",
          hint: "Only :db.type/ref and :db.type/tuple are declared. Any other attribute takes values of every type.",
        });
      }
      if (key === kw("db/tupleAttrs")) return [key, sequenceItems(value)?.map(keywordOf) ?? value];
      if (key === kw("db/tupleTypes")) return [key, sequenceItems(value)?.map(partType) ?? value];
      return [key, key === kw("db/tupleType") ? partType(value) : value];
    }),
  );
}

function withUntypedParts(attribute: Attribute): Attribute {
  const onlyRef = (type: Attribute["valueType"]): Attribute["valueType"] => (type === "ref" ? type : undefined);
  return { ...attribute, tupleTypes: attribute.tupleTypes?.map(onlyRef), tupleType: onlyRef(attribute.tupleType) };
}
