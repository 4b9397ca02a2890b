import { group } from "d3-array";
import { type Edn, kw, list, type Sym, sym } from "../../edn/index.ts";
import type { Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import type { Filter } from "./filters.ts";

/** The variable for a member, in every query. */
export const MEMBER = sym("?e");

const COMPARISONS = new Map([
  ["lt", "<"],
  ["le", "<="],
  ["gt", ">"],
  ["ge", ">="],
]);

export const call = (name: string, ...args: Edn[]): Edn => list(sym(name), ...args);

/** Makes distinct, readable variable names, such as `?height` and `?height-2`. Use one instance for each query. */
export class Variables {
  private readonly taken = new Set(["e", "score"]);

  fresh(wanted: string): Sym {
    const stem =
      wanted
        .toLowerCase()
        .match(/[a-z0-9]+/g)
        ?.join("-") ?? "value";
    let name = stem;
    for (let copy = 2; this.taken.has(name); copy++) name = `${stem}-${copy}`;
    this.taken.add(name);
    return sym(`?${name}`);
  }
}

export function membershipClauses({ membership, key }: Resource): Edn[] {
  const facts = Object.entries(membership).map(([attribute, value]) => [MEMBER, kw(attribute), value]);
  return facts.length > 0 ? facts : [[MEMBER, kw(key.attribute)]];
}

/** Clauses that hold when `value`, a variable or a constant, is one of the member's values of the field. */
export function valueClauses(field: Field, value: Edn, variables: Variables): Edn[] {
  const { path = [], targetKey } = field;
  const clauses: Edn[] = [];
  const follow = (owner: Edn, { via, attribute }: Field, to: Edn): Edn => {
    const holder = via ? variables.fresh(via.through) : owner;
    if (via) {
      clauses.push([owner, kw(via.through), holder]);
      for (const [name, fact] of Object.entries(via.where)) clauses.push([holder, kw(name), fact]);
    }
    clauses.push([holder, kw(attribute), to]);
    return to;
  };
  const toTarget = (owner: Edn, reference: Field): Edn =>
    follow(owner, reference, variables.fresh(`${reference.name}-entity`));
  const owner = path.reduce(toTarget, MEMBER);
  if (targetKey === undefined) follow(owner, field, value);
  else clauses.push([toTarget(owner, field), kw(targetKey), value]);
  return clauses;
}

function without(clauses: readonly Edn[]): Edn {
  return clauses.length === 1 ? call("not", ...clauses) : call("not-join", [MEMBER], ...clauses);
}

export const lacking = (field: Field, variables: Variables): Edn => without(valueClauses(field, sym("_"), variables));

/**
 * The clauses for some filters. On a many-valued field, `powers=flight&powers=agility` is met by two different values,
 * but the bounds `ge:1` and `lt:5` must be met by the same value.
 */
export function filterClauses(filters: readonly Filter[], variables: Variables): Edn[] {
  const isBound = ({ operator }: Filter): boolean => COMPARISONS.has(operator);
  const ranges = [...group(filters.filter(isBound), ({ field }) => field.name).values()];
  return [
    ...filters.filter((filter) => !isBound(filter)).flatMap((filter) => testClauses(filter, variables)),
    ...ranges.flatMap((bounds) => rangeClauses(bounds, variables)),
  ];
}

function rangeClauses(bounds: readonly Filter[], variables: Variables): Edn[] {
  const [{ field }] = bounds;
  const value = variables.fresh(field.name);
  const tests = bounds.map(({ operator, operands }) => [
    call(COMPARISONS.get(operator) ?? operator, value, operands[0]),
  ]);
  return [...valueClauses(field, value, variables), ...tests];
}

function testClauses({ field, operator, operands }: Filter, variables: Variables): Edn[] {
  const [operand] = operands;
  if (operator === "eq") return valueClauses(field, operand, variables);
  if (operator === "ne") return [without(valueClauses(field, operand, variables))];
  if (operator === "missing") return operand ? [lacking(field, variables)] : valueClauses(field, sym("_"), variables);
  const value = variables.fresh(field.name);
  const bound = valueClauses(field, value, variables);
  if (operator === "in") return [[call("ground", operands), [value, sym("...")]], ...bound];
  return [...bound, ...containsClauses(field, value, typeof operand === "string" ? operand : "", variables)];
}

function containsClauses(field: Field, value: Sym, wanted: string, variables: Variables): Edn[] {
  const isKeyword = field.valueType === "keyword";
  const text = field.valueType === "string" ? value : variables.fresh("text");
  const lower = variables.fresh("lower");
  const part = isKeyword ? (field.keywords.fromText(wanted)?.text ?? wanted) : wanted;
  return [
    ...(text === value ? [] : [[call(isKeyword ? "name" : "str", value), text]]),
    [call("clojure.string/lower-case", text), lower],
    [call("clojure.string/includes?", lower, part.toLowerCase())],
  ];
}
