import type { Db } from "../../db.ts";
import { kindOf } from "../../values/order.ts";
import { BUILT_IN_AGGREGATES } from "../builtins/aggregates.ts";
import { BUILT_IN_FUNCTIONS } from "../builtins/index.ts";

const VALUE_TYPES = ["string", "keyword", "integer", "number", "boolean", "instant", "uuid", "entity"] as const;

/** The type of a query's input or column. */
export type ValueType = (typeof VALUE_TYPES)[number];

const SCHEMA_TYPES = new Map<string | undefined, ValueType>([
  ["long", "integer"],
  ["double", "number"],
  ["float", "number"],
  ["ref", "entity"],
]);

const typeNamed = (name: string | undefined): ValueType | undefined =>
  SCHEMA_TYPES.get(name) ?? VALUE_TYPES.find((type) => type === name);

export const typeOfValue = (value: unknown): ValueType | undefined => typeNamed(kindOf(value));

export const declaredType = (db: Db, attribute: string): ValueType | undefined =>
  typeNamed(db.schema.get(attribute)?.valueType);

/** The declared type of an attribute, or else that of one stored value. */
export function likelyType(db: Db, attribute: string): ValueType | undefined {
  if (db.schema.get(attribute)?.valueType) return declaredType(db, attribute);
  const sample = db.index(attribute)?.scan().values.at(0);
  return sample === undefined ? undefined : typeOfValue(db.values.decode(sample));
}

type TypeTable = ReadonlyMap<unknown, ValueType>;

function tableOf(library: ReadonlyMap<string, unknown>, names: Partial<Record<ValueType, string>>): TypeTable {
  const find = (name: string): unknown => library.get(name) ?? library.get(`clojure.string/${name}`);
  return new Map(VALUE_TYPES.flatMap((type) => (names[type]?.split(" ") ?? []).map((name) => [find(name), type])));
}

const ARITHMETIC = "+ - * / quot rem mod inc dec abs floor ceil round int long double sqrt exp log pow floor-to";
const DATE_PARTS = "inst-ms year month day day-of-week hour minute";
const TEXT_EDITS = "lower-case upper-case capitalize trim triml trimr replace replace-first";

/** The built-in functions whose result has one type. */
export const RESULT_TYPES = tableOf(BUILT_IN_FUNCTIONS, {
  string: `str pr-str format subs name join ${TEXT_EDITS}`,
  keyword: "keyword",
  integer: `count compare parse-long ${DATE_PARTS}`,
  number: `parse-double ${ARITHMETIC}`,
  boolean: "= not= != < <= > >= not boolean missing? contains? empty? blank? includes? starts-with? ends-with?",
  instant: "inst date-trunc",
});

/** The built-in functions whose arguments have one type. */
export const ARGUMENT_TYPES = tableOf(BUILT_IN_FUNCTIONS, {
  string: `blank? includes? starts-with? ends-with? re-pattern parse-long parse-double ${TEXT_EDITS}`,
  number: `zero? pos? neg? even? odd? range ${ARITHMETIC}`,
  instant: DATE_PARTS,
});

export const AGGREGATE_TYPES = tableOf(BUILT_IN_AGGREGATES, {
  integer: "count count-distinct",
  number: "sum decimal-sum avg variance stddev percentile",
});
