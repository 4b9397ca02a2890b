import { isVector, kw, Uuid } from "../../edn/index.ts";
import { parseInstant } from "../../support/dates.ts";
import { Db } from "../db.ts";
import { withoutColon } from "../schema/attribute.ts";
import type { Program } from "./check/program.ts";
import { likelyType, type ValueType } from "./signature/value-types.ts";
import { type Use, usesOf } from "./signature/variable-uses.ts";
import type { Binding } from "./tree.ts";

/** The types that JSON lacks. */
const CONVERTED: ReadonlySet<ValueType | undefined> = new Set(["keyword", "instant", "uuid", "entity"] as const);

/** Reads strings as keywords, instants and UUIDs, and pairs as lookup refs, where the query uses them as such. */
export function fromJsonInputs(program: Program, inputs: readonly unknown[]): unknown[] {
  const db = inputs.find((input) => input instanceof Db);
  if (!db) return [...inputs];
  const types = new Map<string, ValueType | undefined>();
  const typeOfName = (name: string): ValueType | undefined => {
    if (!types.has(name)) types.set(name, firstConverted(db, usesOf(program, inputs, name)));
    return types.get(name);
  };
  const convert = (binding: Binding, value: unknown): unknown => {
    if (binding.kind === "variable") return read(db, value, typeOfName(binding.name));
    if (binding.kind === "blank" || !isVector(value)) return value;
    if (binding.kind === "collection") return value.map((item) => convert(binding.item, item));
    return value.map((item, at) => (at < binding.items.length ? convert(binding.items[at], item) : item));
  };
  return program.query.inputs.map((input, at) =>
    input.kind === "source" || input.kind === "rules" ? inputs[at] : convert(input, inputs[at]),
  );
}

/** Only the data counts here. A constant or a function is no reason to change what the caller sent. */
function firstConverted(db: Db, uses: Iterable<Use>): ValueType | undefined {
  for (const use of uses) {
    if (use.kind === "entity") return "entity";
    if (use.kind === "attribute") return "keyword";
    const type = use.kind === "value" ? likelyType(db, use.attribute) : undefined;
    if (CONVERTED.has(type)) return type;
  }
  return undefined;
}

function read(db: Db, value: unknown, type: ValueType | undefined): unknown {
  if (type === "entity" && isVector(value) && value.length === 2 && typeof value[0] === "string") {
    const name = withoutColon(value[0]);
    return [kw(name), read(db, value[1], likelyType(db, name))];
  }
  if (typeof value !== "string" || value === "") return value;
  if (type === "keyword" || (type === "entity" && value.startsWith(":"))) return kw(withoutColon(value));
  return (type === "instant" ? parseInstant(value) : type === "uuid" ? Uuid.parse(value) : undefined) ?? value;
}
