/**
 * Parses XTDB's query dialect into the engine's syntax tree.
 *
 *   query   = {(keyword [item*])*} | [(keyword item*)*]
 *   :find     (element | (pull variable pattern))+      find.ts, pull-pattern.ts
 *   :keys     symbol+, and likewise :strs and :syms
 *   :in       $? binding*                               terms.ts
 *   :args     {(variable value)*}*
 *   :where    clause*                                   clauses.ts
 *   :rules    [(name parameters) clause+]*
 *   :order-by [element (:asc | :desc)?]*
 *   :limit    integer, and likewise :offset and :timeout
 *
 * XTDB keeps duplicate rows, one for each binding of all the variables. The engine removes duplicates, so the parser
 * lists every variable in `with`.
 */
import {
  bindingVariables,
  type Clause,
  clauseVariables,
  distinctVariables,
  type Expression,
  SyntaxNode,
  type Query,
  type Variable,
  queryError,
} from "../../../datalog/query/front-end.ts";
import type { Edn } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { ClauseParser, type CallResolver } from "./clauses.ts";
import { FindParser } from "./find.ts";
import { pullFromIndexes } from "./pull.ts";
import { parsePullPattern, type PullPattern } from "./pull-pattern.ts";
import { parseArgs, parseCount, parseKeys, parseOrdering, splitSections } from "./sections.ts";
import { VariableScope, unquoted } from "./terms.ts";

export interface XtdbQuery {
  readonly tree: Query;
  /** The number of columns in `:find`. The tree may have one more, which only orders the rows. */
  readonly width: number;
  readonly keys?: readonly Edn[];
  /** Pull patterns by column. The engine returns an entity's id there, and the caller replaces it with the pull. */
  readonly pulls: ReadonlyMap<number, PullPattern>;
  readonly isOrderedOrPaged: boolean;
  readonly timeoutMs?: number;
  readonly fullResults: boolean;
}

/** What a query shares with its subqueries. */
interface SharedState {
  readonly functionOf: CallResolver["functionOf"];
  readonly maxDepth: number;
  subqueries: number;
}

/** A subquery gets its own copy of the rules that it calls, so a rule that calls itself from one would never end. */
const MAX_SUBQUERIES = 1000;
const MAX_SUBQUERY_DEPTH = 100;

/** Unknown sections are ignored, as they are in XTDB. */
export function parseXtdbQuery(root: SyntaxNode, functionOf: CallResolver["functionOf"], maxDepth: number): XtdbQuery {
  const query = parseQuery(root, { functionOf, maxDepth, subqueries: 0 }, [], 0);
  const { tree } = query;
  const ranged = tree.orderBy.length === 0 && !tree.find.some(hasAggregate) ? rangedVariable(tree.where) : undefined;
  if (!ranged) return query;
  // XTDB scans a range in ascending order. Programs rely on that to take the first few with `:limit` and no sort.
  const column = tree.find.findIndex((element) => element.kind === "variable" && element.name === ranged.name);
  const find = column < 0 ? [...tree.find, ranged] : tree.find;
  const orderBy = [{ column: column < 0 ? query.width : column, descending: false }];
  return { ...query, tree: { ...tree, find, orderBy, keys: column < 0 ? undefined : tree.keys } };
}

const hasAggregate = (element: Expression): boolean =>
  element.kind === "aggregate" || (element.kind === "apply" && element.args.some(hasAggregate));

/** The first variable that is a pattern's value and is compared with something that is not, as in `[(> age 20)]`. */
function rangedVariable(where: readonly Clause[]): Variable | undefined {
  const values = new Set(
    where
      .flatMap((clause) => (clause.kind === "pattern" ? clause.terms.slice(2) : []))
      .flatMap((term) => (term.kind === "variable" ? term.name : [])),
  );
  for (const clause of where) {
    if (clause.kind !== "call" || !clause.fn.comparison || clause.binding) continue;
    const scanned = clauseVariables(clause, false).filter(({ name }) => values.has(name));
    if (scanned.length === 1) return scanned[0];
  }
  return undefined;
}

function parseQuery(node: SyntaxNode, shared: SharedState, inherited: readonly SyntaxNode[], depth: number): XtdbQuery {
  const root = typeof node.value === "string" ? SyntaxNode.read(node.value, shared.maxDepth) : node;
  const sections = splitSections(unquoted(root));
  const items = (name: string): SyntaxNode[] => sections.get(name) ?? [];
  if (items("find").length === 0) throw queryError(root, "query-syntax", "the query finds nothing.", "Add :find.");

  const rules = [...items("rules"), ...inherited];
  const resolver: CallResolver = {
    functionOf: shared.functionOf,
    subquery(inner) {
      if (++shared.subqueries <= MAX_SUBQUERIES && depth < MAX_SUBQUERY_DEPTH) {
        return withPulls(parseQuery(inner, shared, rules, depth + 1));
      }
      const problem = `a query may have ${MAX_SUBQUERIES} subqueries, nested ${MAX_SUBQUERY_DEPTH} deep.`;
      throw queryError(inner, "query-too-complex", problem, "A rule cannot call itself from inside a subquery.");
    },
  };
  const scope = new VariableScope();
  const parser = new ClauseParser(resolver, rules);
  const inputs = items("in").flatMap((node) => (node.symbol === "$" ? [] : [scope.binding(node)]));
  const args = parseArgs(items("args"));
  const given = [...inputs.flatMap(bindingVariables), ...args.flatMap((clause) => clauseVariables(clause, false))];
  const where = [...args, ...parser.conjunction(items("where"), scope, [], given)];

  const pulls = new Map<number, PullPattern>();
  const findParser = new FindParser(resolver, scope, where);
  const find = items("find").map((node, column) => {
    const [head, entity, pattern, extra] = node.isList ? node.children : [];
    if (head?.symbol !== "pull" && head?.symbol !== "eql/project") return findParser.element(node);
    if (!pattern || extra) throw node.expected("(pull e pattern)");
    pulls.set(column, parsePullPattern(unquoted(pattern)));
    return { ...scope.variable(entity), place: node };
  });

  const variables = distinctVariables([...given, ...where.flatMap((clause) => clauseVariables(clause, false))]);
  const known = new Set(variables.map(({ name }) => name));
  const unknown = find.flatMap(variablesIn).find(({ name }) => !known.has(name));
  if (unknown) {
    const hint = didYouMean(unknown.name, known);
    throw queryError(unknown.place, "find-unknown-vars", `nothing binds ${unknown.name} in :find.`, hint);
  }

  const tree: Query = {
    find,
    shape: "relation",
    keys: parseKeys(sections, find.length),
    with: variables,
    inputs: [{ kind: "source", name: "$", place: root }, ...inputs],
    where,
    rules: parser.rules(),
    orderBy: items("order-by").map((node) => parseOrdering(node, items("find"))),
    limit: parseCount(items("limit")),
    offset: parseCount(items("offset")),
    literalIds: true,
    bindsNil: true,
    place: root,
  };
  const timeout = parseCount(items("timeout"));
  return {
    tree,
    width: find.length,
    keys: tree.keys,
    pulls,
    isOrderedOrPaged: tree.orderBy.length > 0 || !!(tree.limit ?? tree.offset),
    timeoutMs: timeout && Number(timeout.value),
    fullResults: items("full-results?").at(0)?.value === true,
  };
}

function variablesIn(element: Expression): Variable[] {
  if (element.kind === "apply") return element.args.flatMap(variablesIn);
  return element.kind === "variable" ? [element] : element.kind === "aggregate" ? [element.variable] : [];
}

/** A subquery runs inside the engine, which cannot wait for storage, so its pulls read the indexes. */
function withPulls({ tree, pulls }: XtdbQuery): Query {
  const find = tree.find.map((element, column): Expression => {
    const pattern = pulls.get(column);
    return pattern ? { kind: "apply", fn: pullFromIndexes(pattern), args: [element], place: element.place } : element;
  });
  return { ...tree, find };
}
