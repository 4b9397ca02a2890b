import { type Edn, type EdnRecord, isMap, isRecord, kw, mapEntries, sequenceItems, setField } from "../../edn/index.ts";
import { didYouMean } from "../../support/errors.ts";
import { DatalogError, show } from "../errors.ts";
import { attributeName } from "../resolve.ts";
import { type Attribute, plainAttribute, VALUE_TYPES, type ValueType } from "./attribute.ts";
import { BUILT_INS, IDENT, Schema, XT_ID } from "./schema.ts";

/** An entity with an ident and any of these is an attribute. */
export const DEFINING_KEYS = ["db/valueType", "db/cardinality", "db/unique", "db/isComponent", "db/tupleAttrs"];

const CHOICES = new Map<string, readonly string[]>([
  ["db/valueType", VALUE_TYPES.map((type) => `db.type/${type}`)],
  ["db/tupleType", VALUE_TYPES.map((type) => `db.type/${type}`)],
  ["db/cardinality", ["db.cardinality/one", "db.cardinality/many"]],
  ["db/unique", ["db.unique/identity", "db.unique/value"]],
]);

function valueTypeOf(form: Edn | undefined): ValueType | undefined {
  return VALUE_TYPES.find((type) => `db.type/${type}` === attributeName(form));
}

/**
 * Reads a definition without validating it, because a transaction may supply it one fact at a time. `checkDefinition`
 * validates it at the end.
 */
export function readDefinition(name: string, definition: EdnRecord): Attribute {
  const tupleAttrs = sequenceItems(definition["db/tupleAttrs"])?.map((part) => attributeName(part) ?? "");
  const unique = attributeName(definition["db/unique"]);
  const doc = definition["db/doc"];
  return {
    ...plainAttribute(name),
    valueType: valueTypeOf(definition["db/valueType"]) ?? (tupleAttrs && "tuple"),
    many: attributeName(definition["db/cardinality"]) === "db.cardinality/many",
    unique: unique === "db.unique/identity" ? "identity" : unique === "db.unique/value" ? "value" : undefined,
    isComponent: definition["db/isComponent"] === true,
    doc: typeof doc === "string" ? doc : undefined,
    tupleAttrs,
    tupleTypes: sequenceItems(definition["db/tupleTypes"])?.flatMap((type) => valueTypeOf(type) ?? []),
    tupleType: valueTypeOf(definition["db/tupleType"]),
    definition,
  };
}

export function badSchema(attribute: Attribute, problem: string, hint?: string): DatalogError {
  const { name, keyword } = attribute;
  return new DatalogError(`:${name} ${problem}`, {
    code: "bad-schema",
    hint,
    form: keyword,
    data: { attribute: name },
  });
}

export function checkDefinition(schema: Schema, attribute: Attribute): void {
  const { name, definition } = attribute;
  if (name.startsWith("db/") || name === XT_ID) throw badSchema(attribute, "is reserved, and cannot be declared.");
  checkSpelling(attribute);
  for (const [key, value] of Object.entries(definition)) checkChoice(attribute, key, value);
  if (typeof (definition["db/isComponent"] ?? false) !== "boolean") {
    throw badSchema(attribute, "needs true or false for :db/isComponent.");
  }
  if (attribute.isComponent && attribute.valueType !== "ref") {
    throw badSchema(attribute, "is a component, so it must be a reference.", "Add :db/valueType :db.type/ref.");
  }
  checkTuple(schema, attribute);
}

/**
 * Refuses a `db/` key that looks like a misspelling. Other unknown keys are allowed, as Datomic has more than we do.
 */
function checkSpelling(attribute: Attribute): void {
  const known = [...DEFINING_KEYS, "db/tupleTypes", "db/tupleType"].map((key) => `:${key}`);
  for (const key of Object.keys(attribute.definition)) {
    const hint = key.startsWith("db/") && !BUILT_INS.has(key) ? didYouMean(`:${key}`, known) : undefined;
    if (hint) throw badSchema(attribute, `has the unknown key :${key}.`, hint);
  }
}

function checkChoice(attribute: Attribute, key: string, value: Edn | undefined): void {
  const choices = CHOICES.get(key);
  if (!choices || value === undefined || choices.includes(attributeName(value) ?? "")) return;
  const written = choices.map((choice) => `:${choice}`);
  const hint = didYouMean(show(value), written) ?? `Choose one of ${written.join(", ")}.`;
  throw badSchema(attribute, `cannot have ${show(value)} as its :${key}.`, hint);
}

function checkTuple(schema: Schema, attribute: Attribute): void {
  const { definition, tupleAttrs, valueType } = attribute;
  const given = ["db/tupleAttrs", "db/tupleTypes", "db/tupleType"].filter((key) => definition[key] !== undefined);
  if (valueType === "tuple" && given.length !== 1) {
    throw badSchema(attribute, "is a tuple, so it needs one of :db/tupleAttrs, :db/tupleTypes and :db/tupleType.");
  }
  for (const key of given) {
    const parts = key === "db/tupleType" ? [definition[key]] : sequenceItems(definition[key]);
    if (!parts?.length) throw badSchema(attribute, `needs a vector of keywords for :${key}.`);
    if (valueType !== "tuple") throw badSchema(attribute, `has :${key}, so its type must be :db.type/tuple.`);
    if (key !== "db/tupleAttrs") for (const part of parts) checkChoice(attribute, "db/tupleType", part);
  }
  if (tupleAttrs && attribute.many) throw badSchema(attribute, "is a composite tuple, so it holds one value.");
  for (const name of tupleAttrs ?? []) {
    const part = schema.get(name);
    if (name === "") throw badSchema(attribute, "needs a vector of keywords for :db/tupleAttrs.");
    if (part?.tupleAttrs) throw badSchema(attribute, `cannot be made of another composite tuple, :${name}.`);
    if (part?.many) throw badSchema(attribute, `cannot be made of :${name}, which holds many values.`);
  }
}

/**
 * Reads a schema written as DataScript's map or as Datomic's list. `idents` are the items of the list that define no
 * attribute, such as the members of an enumeration, as transaction data.
 */
export function readSchema(form: unknown): { declared: Schema; idents: Edn[] } {
  const items = sequenceItems(form);
  const listed = items?.filter((item) => !sequenceItems(item)).map(listedEntry);
  const entries =
    listed?.filter(([, definition]) => isAttribute(definition)) ??
    namedEntries(form ?? {}, "A schema is a list of attributes, or a map from attribute to definition").map(
      ([name, traits]) => [name, withUsualKeys(recordOf(traits, `The definition of :${name} is a map`))] as const,
    );
  const attributes = [...new Map(entries)]
    .filter(([name]) => !BUILT_INS.has(name))
    .map(([name, definition]) => readDefinition(name, definition));
  const declared = new Schema(attributes);
  for (const attribute of attributes) checkDefinition(declared, attribute);
  const others = (listed ?? []).filter(([, definition]) => !isAttribute(definition));
  for (const [name, entity] of others) checkSpelling(readDefinition(name, entity));
  const operations = (items ?? []).filter((item) => sequenceItems(item));
  return { declared, idents: [...others.map(([, entity]) => entity), ...operations] };
}

/** The values that DataScript heeds under any key, each with the key that it belongs under. */
const USUAL_KEYS = new Map([
  ["db.type/ref", "db/valueType"],
  ["db.cardinality/many", "db/cardinality"],
  ["db.unique/identity", "db/unique"],
  ["db.unique/value", "db/unique"],
]);

/** Reads `{:db/type :db.type/ref}` as DataScript does, which goes by a definition's values and not by its keys. */
function withUsualKeys(definition: EdnRecord): EdnRecord {
  const implied = Object.entries(definition).flatMap(([key, value]): [string, Edn][] => {
    const usual = BUILT_INS.has(key) ? undefined : USUAL_KEYS.get(attributeName(value) ?? "");
    return usual === undefined ? [] : [[usual, value]];
  });
  return { ...Object.fromEntries(implied), ...definition };
}

const isAttribute = (definition: EdnRecord): boolean => DEFINING_KEYS.some((key) => key in definition);

function listedEntry(form: Edn): readonly [name: string, definition: EdnRecord] {
  const definition = recordOf(form, "Each item of a schema list is a map");
  const name = attributeName(definition[IDENT]);
  if (name !== undefined) return [name, { ...definition, [IDENT]: kw(name) }];
  throw new DatalogError(`${show(form)} needs a keyword for :${IDENT}.`, { code: "bad-schema", form });
}

function recordOf(form: Edn, expected: string): EdnRecord {
  const record: Record<string, Edn> = {};
  for (const [key, value] of namedEntries(form, expected)) setField(record, key, value);
  return record;
}

function namedEntries(form: unknown, expected: string): [string, Edn][] {
  const fail = (culprit: unknown): never => {
    throw new DatalogError(`${expected}, keyed by keywords; found ${show(culprit)}.`, {
      code: "bad-schema",
      form: culprit,
    });
  };
  const entries = isRecord(form) ? Object.entries(form) : isMap(form) ? mapEntries(form) : fail(form);
  return entries
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([key, value]) => [attributeName(key) ?? fail(key), value]);
}
