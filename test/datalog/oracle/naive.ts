// The meaning of a query, as plainly as it can be put: nested loops over all facts, in the order given.

import { compareValues } from "../../../lib/datalog/host.ts";
import { type Edn, printEdn, type Sym } from "../../../lib/edn/index.ts";
import { BLANK, type Clause, isVariable, type Query, type Rule, type Term, type Value } from "./syntax.ts";

type Row = readonly Value[];
type Bindings = ReadonlyMap<Sym, Value>;

/** The answers so far to one call of a rule. `given` holds the call's values, and blanks for the rest. */
interface Table {
  readonly rule: Rule;
  readonly given: readonly Term[];
  rows: Row[];
  complete: boolean;
}

/** Thrown for a query that nested loops cannot answer in reasonable time. */
export class TooMuchWork extends Error {}
const MOST_STEPS = 50_000;

const distinct = <T extends Edn>(items: readonly T[]): T[] => [...new Map(items.map((x) => [printEdn(x), x])).values()];
const matching = (given: readonly Term[], rows: readonly Row[]): Row[] =>
  rows.filter((row) => given.every((term, at) => term === BLANK || term === row[at]));
const sorted = (values: readonly Value[]): Value[] => values.toSorted(compareValues);
const sum = (values: readonly Value[]): number => values.reduce<number>((total, value) => total + Number(value), 0);

const FUNCTIONS: Record<string, (...args: never[]) => Value | Value[]> = {
  "=": (a: Value, b: Value) => a === b,
  "not=": (a: Value, b: Value) => a !== b,
  "<": (a: Value, b: Value) => compareValues(a, b) < 0,
  "<=": (a: Value, b: Value, c = b) => compareValues(a, b) <= 0 && compareValues(b, c) <= 0,
  ">": (a: Value, b: Value) => compareValues(a, b) > 0,
  ">=": (a: Value, b: Value) => compareValues(a, b) >= 0,
  "string?": (a: Value) => typeof a === "string",
  "pos?": (a: number) => a > 0,
  identity: (a: Value) => a,
  ground: (a: Value) => a,
  inc: (a: number) => a + 1,
  dec: (a: number) => a - 1,
  "+": (a: number, b: number) => a + b,
  "*": (a: number, b: number) => a * b + 0,
  "-": (a: number, b: number) => a - b,
  "floor-to": (a: number, step: number) => Math.floor(a / step) * step + 0,
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  str: (...parts: Value[]) => parts.join(""),
  vector: (...items: Value[]) => items,
};

const AGGREGATES: Record<string, (values: Value[]) => Value> = {
  count: (values) => values.length,
  "count-distinct": (values) => new Set(values).size,
  min: (values) => sorted(values)[0],
  max: (values) => sorted(values)[values.length - 1],
  sum,
  "decimal-sum": sum,
  avg: (values) => sum(values) / values.length,
  median: (values) => sum([sorted(values)[values.length >> 1], sorted(values)[(values.length - 1) >> 1]]) / 2,
};

/** The rows of the answer, in order if the query asks for one. `facts` are [entity, attribute, value, transaction]. */
export function evaluate(query: Query, facts: readonly Row[]): Row[] {
  const tables = new Map<string, Table>();
  const growing = new Set<number>();
  let steps = 0;

  const substitute = (terms: readonly Term[], bindings: Bindings): Term[] =>
    terms.map((term) => (isVariable(term) ? (bindings.get(term) ?? BLANK) : term));
  const valuesOf = (terms: readonly Term[], bindings: Bindings): Row => substitute(terms, bindings) as Value[];

  /** The bindings extended so that the terms equal the row, in a list that is empty if they cannot. */
  function unify(terms: readonly Term[], row: readonly Term[], bindings: Bindings): Bindings[] {
    if (++steps > MOST_STEPS) throw new TooMuchWork();
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at];
      if (term === BLANK || row[at] === BLANK) continue;
      if (isVariable(term) && !bindings.has(term)) bindings = new Map(bindings).set(term, row[at] as Value);
      else if ((isVariable(term) ? bindings.get(term) : term) !== row[at]) return [];
    }
    return [bindings];
  }

  const solve = (clauses: readonly Clause[], start: Bindings[]): Bindings[] =>
    clauses.reduce((found, clause) => found.flatMap((bindings) => match(clause, bindings)), start);

  /** The rows of `variables` that the clauses allow, when they see no other variable. */
  const isolated = (variables: readonly Sym[], given: readonly Term[], clauses: readonly Clause[]): Row[] =>
    distinct(solve(clauses, unify(variables, given, new Map())).map((found) => valuesOf(variables, found)));

  function match(clause: Clause, bindings: Bindings): Bindings[] {
    const unifyAll = (terms: readonly Term[], rows: readonly Row[]) =>
      rows.flatMap((row) => unify(terms, row, bindings));
    const inside = (join: readonly Sym[] | undefined, clauses: readonly Clause[]): Bindings[] =>
      join ? unifyAll(join, isolated(join, substitute(join, bindings), clauses)) : solve(clauses, [bindings]);
    switch (clause.kind) {
      case "pattern":
        return unifyAll(clause.terms, matching(substitute(clause.terms, bindings), clause.source ? query.rows : facts));
      case "rule":
        return unifyAll(clause.args, answers(clause.name, substitute(clause.args, bindings)));
      case "not":
        return inside(clause.join, clause.clauses).length > 0 ? [] : [bindings];
      case "or":
        return clause.branches.flatMap((branch) => inside(clause.join, branch));
      case "call": {
        const result = call(clause.name, valuesOf(clause.args, bindings));
        if (!clause.into) return result === false ? [] : [bindings];
        return unifyAll(
          [clause.into],
          [result].flat().map((value) => [value]),
        );
      }
    }
  }

  function call(name: string, args: Row): Value | Value[] {
    const held = () => facts.find(([entity, attribute]) => entity === args[0] && attribute === args[1])?.[2];
    if (name === "get-else") return held() ?? args[2];
    return name === "missing?" ? held() === undefined : FUNCTIONS[name](...(args as never[]));
  }

  /** Runs all the calls of a stratum again and again, until neither a call nor an answer is new. */
  function answers(name: string, args: readonly Term[]): Row[] {
    const [rule] = query.rules.filter((candidate) => candidate.name === name);
    const given = rule.aggregate ? args.with(rule.aggregate.position, BLANK) : args;
    const table = tables.get(printEdn([name, given])) ?? { rule, given, rows: [], complete: false };
    tables.set(printEdn([name, given]), table);
    if (table.complete || growing.has(rule.stratum)) return table.rows;
    const open = () => [...tables.values()].filter((other) => other.rule.stratum === rule.stratum && !other.complete);
    const state = () =>
      open()
        .map(({ rows }) => (rule.aggregate ? rows.map(String).sort().join(" ") : rows.length))
        .join(";");
    growing.add(rule.stratum);
    for (let before; state() !== before;) {
      before = state();
      for (const other of open()) {
        const found = other.rule.bodies.flatMap(({ head, clauses }) => isolated(head, other.given, clauses));
        other.rows = best(other.rule, distinct(found));
      }
    }
    growing.delete(rule.stratum);
    for (const other of open()) other.complete = true;
    return table.rows;
  }

  const start = query.inputs.reduce<Bindings[]>(
    (found, { variables, rows }) => found.flatMap((bindings) => rows.flatMap((row) => unify(variables, row, bindings))),
    [new Map()],
  );
  const kept = [...query.find.map(({ variable }) => variable), ...query.with];
  const rows = distinct(solve(query.where, start).map((bindings) => valuesOf(kept, bindings)));
  return paged(query, aggregated(query, rows));
}

/** The rows that no other beats, among those that differ only in the rule's aggregated argument. */
function best({ aggregate }: Rule, rows: Row[]): Row[] {
  if (!aggregate) return rows;
  const { name, position } = aggregate;
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = printEdn(row.with(position, 0));
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  return Array.from(groups.values(), (group) =>
    group[0].with(position, AGGREGATES[name](group.map((row) => row[position]))),
  );
}

function aggregated({ find }: Query, rows: readonly Row[]): Row[] {
  if (!find.some(({ aggregate }) => aggregate)) return rows.map((row) => row.slice(0, find.length));
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = printEdn(find.map(({ aggregate }, at) => (aggregate ? null : row[at])));
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  return Array.from(groups.values(), (group) =>
    find.map(({ aggregate }, at) => (aggregate ? AGGREGATES[aggregate](group.map((row) => row[at])) : group[0][at])),
  );
}

/** Ties are in the order of the other columns. A page without an order is left for the caller to judge. */
function paged({ page, find }: Query, rows: Row[]): Row[] {
  if (!page?.descending.length) return rows;
  const compare = (a: Row, b: Row): number =>
    find.reduce((order, _, at) => order || compareValues(a[at], b[at]) * (page.descending[at] ? -1 : 1), 0);
  return rows.sort(compare).slice(page.offset, page.offset + page.limit);
}
