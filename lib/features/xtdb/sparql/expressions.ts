import { RE2JS } from "re2js";
import type { Expression, OperationExpression } from "sparqljs";
import type { CallContext } from "../../../datalog/host.ts";
import { add, multiply, subtract, toRe2Syntax } from "../../../datalog/query/front-end.ts";
import { type Edn, ednEqual, Keyword, kw } from "../../../edn/index.ts";
import { fromRdf, toRdf, unsupported } from "./terms.ts";

/** Nil is both an unbound variable and SPARQL's type error, which a FILTER takes as false. */
export type Evaluate = (row: readonly Edn[], context: CallContext) => Edn;

type Operator = (args: readonly Edn[], context: CallContext) => Edn;

const MAX_DEPTH = 200;
const MAX_PATTERN_LENGTH = 1000;

export function effectiveBoolean(value: Edn): boolean | null {
  return typeof value === "object" ? null : Boolean(value);
}

const strict =
  (operator: Operator): Operator =>
  (args, context) =>
    args.includes(null) ? null : operator(args, context);

const isNumber = (value: Edn): value is number | bigint => typeof value === "number" || typeof value === "bigint";

const numeric =
  (compute: (...numbers: (number | bigint)[]) => number | bigint): Operator =>
  (args) => {
    const result = args.every(isNumber) ? compute(...args) : NaN;
    return typeof result === "bigint" || Number.isFinite(result) ? result : null;
  };

const rounding = (round: (number: number) => number): Operator =>
  numeric((a) => (typeof a === "bigint" ? a : round(a)));

const onStrings =
  (compute: (...texts: string[]) => Edn): Operator =>
  (args, context) => {
    if (!args.every((arg) => typeof arg === "string")) return null;
    const length = args.reduce((sum, text) => sum + text.length, 0);
    context.reserve(2 * length);
    context.spend(length >> 4);
    return compute(...args);
  };

const ordered =
  (accept: (order: number) => boolean): Operator =>
  (args) => {
    const [a, b] = args.every((arg) => arg instanceof Date) ? args.map(Number) : args;
    if (typeof a === "object" || typeof b === "object") return null;
    if (typeof a !== typeof b && !(isNumber(a) && isNumber(b))) return null;
    return accept(a < b ? -1 : Number(a > b));
  };

const datePart =
  (part: (date: Date) => number): Operator =>
  ([date]) =>
    date instanceof Date ? part(date) : null;

/** `||` and `&&`. As in SPARQL, `true || error` is true and `false && error` is false. */
const connective =
  (deciding: boolean): Operator =>
  (args) => {
    const truths = args.map(effectiveBoolean);
    return truths.includes(deciding) ? deciding : truths.includes(null) ? null : !deciding;
  };

const isIn: Operator = ([value, ...list]) => (value === null ? null : list.some((item) => ednEqual(item, value)));
const isIri = strict(([value]) => value instanceof Keyword);
const same = strict(([a, b]) => ednEqual(a, b));
const negated =
  (operator: Operator): Operator =>
  (args, context) => {
    const value = effectiveBoolean(operator(args, context));
    return value === null ? null : !value;
  };

/** The operators, under the names that sparqljs gives them. */
const OPERATORS = new Map<string, Operator>(
  Object.entries({
    "||": connective(true),
    "&&": connective(false),
    "!": negated(([value]) => value),
    "=": same,
    sameterm: same,
    "!=": negated(same),
    "<": ordered((order) => order < 0),
    "<=": ordered((order) => order <= 0),
    ">": ordered((order) => order > 0),
    ">=": ordered((order) => order >= 0),
    in: isIn,
    notin: negated(isIn),
    "+": numeric(add),
    "-": numeric(subtract),
    "*": numeric(multiply),
    "/": numeric((a, b) => Number(a) / Number(b)),
    uminus: numeric((a) => subtract(0, a)),
    uplus: numeric((a) => a),
    abs: numeric((a) => (a < 0 ? subtract(0, a) : a)),
    ceil: rounding(Math.ceil),
    floor: rounding(Math.floor),
    round: rounding(Math.round),
    bound: ([value]) => value !== null,
    if: ([test, yes, no]) => (effectiveBoolean(test) === null ? null : effectiveBoolean(test) ? yes : no),
    coalesce: (args) => args.find((arg) => arg !== null) ?? null,
    isiri: isIri,
    isuri: isIri,
    isliteral: negated(isIri),
    isblank: strict(() => false),
    isnumeric: strict(([value]) => isNumber(value)),
    str: strict(([value]) => toRdf(value).value),
    iri: onStrings(kw),
    uri: onStrings(kw),
    strlen: onStrings((text) => [...text].length),
    ucase: onStrings((text) => text.toUpperCase()),
    lcase: onStrings((text) => text.toLowerCase()),
    concat: onStrings((...texts) => texts.join("")),
    contains: onStrings((text, part) => text.includes(part)),
    strstarts: onStrings((text, part) => text.startsWith(part)),
    strends: onStrings((text, part) => text.endsWith(part)),
    strbefore: onStrings((text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
    strafter: onStrings((text, part) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : "")),
    substr: ([text, start, length = Infinity]) =>
      typeof text === "string" && typeof start === "number" && typeof length === "number"
        ? [...text].slice(Math.max(0, start - 1), Math.max(0, start - 1 + length)).join("")
        : null,
    year: datePart((date) => date.getUTCFullYear()),
    month: datePart((date) => date.getUTCMonth() + 1),
    day: datePart((date) => date.getUTCDate()),
  } satisfies Record<string, Operator>),
);

/** Each use of REGEX keeps its last pattern compiled. */
function regexOperator(): Operator {
  let last: { source: string; compiled: RE2JS | null } | undefined;
  const compile = (source: string): RE2JS | null => {
    try {
      return source.length > MAX_PATTERN_LENGTH ? null : RE2JS.compile(toRe2Syntax(source));
    } catch {
      return null;
    }
  };
  return onStrings((text, pattern, flags = "") => {
    const source = flags ? `(?${flags})${pattern}` : pattern;
    if (last?.source !== source) last = { source, compiled: compile(source) };
    return last.compiled?.matcher(text).find() ?? null;
  });
}

/** `column` gives the index of a variable's value in the row, or undefined if nothing binds the variable. */
export function compileExpression(node: Expression, column: (name: string) => number | undefined, depth = 0): Evaluate {
  if (depth > MAX_DEPTH) throw unsupported(`expression nested more than ${MAX_DEPTH} deep`);
  if (Array.isArray(node)) throw unsupported("list outside IN");
  if ("termType" in node) {
    const at = node.termType === "Variable" ? column(node.value) : undefined;
    const constant = node.termType === "Variable" ? null : fromRdf(node);
    return at === undefined ? () => constant : (row) => row[at];
  }
  if (node.type === "aggregate") throw unsupported(`aggregate ${node.aggregation.toUpperCase()}`);
  if (node.type === "functionCall") throw unsupported("call of a function by IRI");
  const name = node.operator.toLowerCase();
  const operator = name === "regex" ? regexOperator() : OPERATORS.get(name);
  if (!operator) throw unsupported(`${name.toUpperCase()} in this place`);
  const args = operands(node).map((arg) => compileExpression(arg, column, depth + 1));
  return (row, context) =>
    operator(
      args.map((arg) => arg(row, context)),
      context,
    );
}

/** Only EXISTS, which is not among the operators, has patterns for operands. */
function operands(node: OperationExpression): Expression[] {
  return (node.args as Expression[]).flat();
}
