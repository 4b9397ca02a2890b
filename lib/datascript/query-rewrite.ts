// Rewrites a query so that its attributes are strings, as in DataScript, although the engine holds keywords.
//
//   [?e "name" ?n]   becomes   [?e :name ?n]
//   [?e ?a ?v]       becomes   (or-join [?e ?a ?v] (and [(attributes $) [[?keyword ?a]]] [?e ?keyword ?v]))
//
// A pattern on a collection is left alone, since its second item is no attribute.

import { Db, type QueryFunction } from "../datalog/host.ts";
import { DATABASE } from "../datalog/query/front-end.ts";
import type { Binding, Clause, Expression, Pattern, Query, Source } from "../datalog/query/front-end.ts";
import { constant, hiddenVariable, inPlaceOf } from "../datalog/query/rewrite/clauses.ts";
import { mapInnerClauses, rewriteSubquery, sourceOf } from "../datalog/query/rewrite/clauses.ts";
import { Keyword } from "../edn/index.ts";
import { fromEngineName, keywordOf } from "./names.ts";
import { enginePattern } from "./pull.ts";
import { NAME_ONLY } from "./values.ts";

/** Gives each attribute of its databases as a pair: the engine's keyword, and the name. */
const ATTRIBUTES: QueryFunction = {
  arity: [1, Infinity],
  call: (sources) =>
    sources.flatMap((db) => (db instanceof Db ? db.indexes : [])).map((a) => [a.keyword, fromEngineName(a.name)]),
};

/** Wraps a built-in whose arguments are a database, an entity, and then `count` attributes. */
function withNames(fn: QueryFunction, count: number): QueryFunction {
  const convert = (arg: unknown, at: number): unknown => (at >= 2 && at < 2 + count ? keywordOf(arg) : arg);
  return { arity: fn.arity, call: (args, context) => fn.call(args.map(convert), context) };
}

const GET_SOME = withNames(DATABASE["get-some"], Infinity);

/** The built-in functions that take attributes. */
export const FUNCTIONS: Readonly<Record<string, QueryFunction>> = {
  "get-else": withNames(DATABASE["get-else"], 1),
  "missing?": withNames(DATABASE["missing?"], 1),
  "get-some": {
    arity: GET_SOME.arity,
    call(args, context) {
      const found = GET_SOME.call(args, context) as [Keyword, unknown] | null;
      return found && [fromEngineName(found[0].text), found[1]];
    },
  },
};

export function withStringAttributes(query: Query, databases: ReadonlySet<string>): Query {
  const rewrite = (clauses: readonly Clause[], enclosing: string): Clause[] =>
    clauses.map((clause) => {
      const source = sourceOf(clause, enclosing);
      if (clause.kind === "subquery") return rewriteSubquery(clause, databases, withStringAttributes);
      if (clause.kind === "pattern") return databases.has(source) ? rewritePattern(clause, databases) : clause;
      return mapInnerClauses(clause, (inner) => rewrite(inner, source));
    });
  // A query with no `$` calls each rule on a named source, which is taken to be a database.
  const hasDefault = query.inputs.some((input) => input.kind === "source" && input.name === "$");
  const [ruleSource = "$"] = hasDefault ? [] : databases;
  return {
    ...query,
    find: query.find.map(rewritePull),
    keys: query.keys?.map((key) => (key instanceof Keyword ? NAME_ONLY(key) : key)),
    where: rewrite(query.where, "$"),
    rules: query.rules.map((rule) => ({ ...rule, clauses: rewrite(rule.clauses, ruleSource) })),
  };
}

function rewritePattern(pattern: Pattern, databases: ReadonlySet<string>): Clause {
  const term = pattern.terms.at(1);
  if (term?.kind === "constant" && (typeof term.value === "string" || term.value instanceof Keyword)) {
    return { ...pattern, terms: pattern.terms.with(1, constant(keywordOf(term.value), term.place)) };
  }
  if (term?.kind !== "variable") return pattern;
  const { place } = term;
  const keyword = hiddenVariable("attribute", place);
  const args = Array.from(databases, (name): Source => ({ kind: "source", name, place }));
  const binding: Binding = { kind: "collection", item: { kind: "tuple", items: [keyword, term], place }, place };
  const names: Clause = { kind: "call", fn: ATTRIBUTES, args, binding, place };
  return inPlaceOf(pattern, [[names, { ...pattern, terms: pattern.terms.with(1, keyword) }]]);
}

function rewritePull(element: Expression): Expression {
  if (element.kind !== "apply" || element.fn !== "pull") return element;
  const [source, entity, pattern] = element.args;
  if (pattern.kind !== "constant") return element;
  return { ...element, args: [source, entity, constant(enginePattern(pattern.value, NAME_ONLY), pattern.place)] };
}
