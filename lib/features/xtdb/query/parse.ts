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
  type Constant,
  distinctVariables,
  type Expression,
  KEY_MAKERS,
  type SyntaxNode,
  type Ordering,
  type Query,
  queryError,
  quote,
} from "../../../datalog/query/front-end.ts";
import { type Edn, ednEqual, isMap } from "../../../edn/index.ts";
import { ClauseParser, type CallResolver } from "./clauses.ts";
import { FindParser } from "./find.ts";
import { pullFromIndexes } from "./pull.ts";
import { parsePullPattern, type PullPattern } from "./pull-pattern.ts";
import { bind, constant, VariableScope, unquoted } from "./terms.ts";

export interface XtdbQuery {
  readonly tree: Query;
  /** Pull patterns by column. The engine returns an entity's id there, and the caller replaces it with the pull. */
  readonly pulls: ReadonlyMap<number, PullPattern>;
  readonly timeoutMs?: number;
  readonly fullResults: boolean;
}

/** Sections that hold one value, not a list. */
const SCALAR_SECTIONS = ["limit", "offset", "timeout", "full-results?", "batch-size"];

/** Unknown sections are ignored, as they are in XTDB. */
export function parseXtdbQuery(root: SyntaxNode, functionOf: CallResolver["functionOf"]): XtdbQuery {
  const sections = splitSections(unquoted(root));
  const items = (name: string): SyntaxNode[] => sections.get(name) ?? [];
  if (items("find").length === 0) throw queryError(root, "query-syntax", "the query finds nothing.", "Add :find.");

  const resolver: CallResolver = { functionOf, subquery: (node) => withPulls(parseXtdbQuery(node, functionOf)) };
  const scope = new VariableScope();
  const parser = new ClauseParser(resolver, items("rules"));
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

  const tree: Query = {
    find,
    shape: "relation",
    keys: parseKeys(sections, find.length),
    with: distinctVariables([...given, ...where.flatMap((clause) => clauseVariables(clause, false))]),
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
    pulls,
    timeoutMs: timeout && Number(timeout.value),
    fullResults: items("full-results?").at(0)?.value === true,
  };
}

/** A subquery runs inside the engine, which cannot wait for storage, so its pulls read the indexes. */
function withPulls({ tree, pulls }: XtdbQuery): Query {
  const find = tree.find.map((element, column): Expression => {
    const pattern = pulls.get(column);
    return pattern ? { kind: "apply", fn: pullFromIndexes(pattern), args: [element], place: element.place } : element;
  });
  return { ...tree, find };
}

function splitSections(root: SyntaxNode): Map<string, SyntaxNode[]> {
  const sections = new Map<string, SyntaxNode[]>();
  const { children } = root;
  if (isMap(root.value)) {
    for (let at = 0; at < children.length; at += 2) {
      const [name = "", value] = [children[at].keyword, children[at + 1]];
      if (value.value !== null) sections.set(name, SCALAR_SECTIONS.includes(name) ? [value] : listedIn(name, value));
    }
    return sections;
  }
  if (!root.isSequence || children.at(0)?.keyword === undefined) {
    throw root.expected("a query such as {:find [n] :where [[e :name n]]}");
  }
  let current: SyntaxNode[] = [];
  for (const node of children) {
    if (node.keyword === undefined) current.push(node);
    else sections.set(node.keyword, (current = []));
  }
  return sections;
}

const LIST_SECTIONS = ["find", "where", "in", "args", "rules", "order-by", ...KEY_MAKERS.keys()];

function listedIn(name: string, value: SyntaxNode): SyntaxNode[] {
  if (!value.isSequence && LIST_SECTIONS.includes(name)) throw value.expected(`a vector after :${name}`);
  return value.children;
}

/** `:args [{a 1 b 2} …]` is a relation written as maps, keyed by symbols or keywords. */
function parseArgs(maps: readonly SyntaxNode[]): Clause[] {
  const rows = maps.map((node) => {
    if (!isMap(node.value)) throw node.expected("a map from variables to values");
    const parts = node.children;
    const name = (key: SyntaxNode): string => key.symbol ?? key.keyword ?? quote(key);
    return new Map(parts.flatMap((key, at): [string, Edn][] => (at % 2 ? [] : [[name(key), parts[at + 1].value]])));
  });
  const columns = [...(rows.at(0)?.keys() ?? [])];
  if (columns.length === 0) return [];
  const odd = rows.findIndex((row) => row.size !== columns.length || !columns.every((name) => row.has(name)));
  if (odd >= 0) throw maps[odd].expected(`a map with the keys ${columns.join(", ")}, as the first has`);
  const [place] = maps;
  const items = columns.map((name) => ({ kind: "variable", name, place }) as const);
  const table = rows.map((row) => columns.map((name) => row.get(name) ?? null));
  return [bind(constant(table, place), { kind: "collection", item: { kind: "tuple", items, place }, place }, place)];
}

function parseKeys(sections: ReadonlyMap<string, readonly SyntaxNode[]>, columns: number): Edn[] | undefined {
  const [first, second] = [...KEY_MAKERS].filter(([name]) => sections.get(name)?.length);
  if (!first) return undefined;
  const [name, makeKey] = first;
  const nodes = sections.get(name) ?? [];
  if (second) throw queryError(nodes[0], "query-syntax", "a query takes only one of :keys, :strs and :syms.");
  if (nodes.length !== columns)
    throw queryError(nodes[0], "query-syntax", `:${name} needs one name for each of :find.`);
  return nodes.map((node) => {
    if (node.symbol === undefined) throw node.expected("a symbol");
    return makeKey(node.symbol);
  });
}

function parseOrdering(node: SyntaxNode, find: readonly SyntaxNode[]): Ordering {
  const [element, direction, extra] = node.isSequence && !node.isList ? node.children : [];
  if (!element || extra || (direction && direction.keyword !== "asc" && direction.keyword !== "desc")) {
    throw node.expected("an order such as [n :asc] or [n :desc]");
  }
  const column = find.findIndex((candidate) => ednEqual(candidate.value, element.value));
  if (column < 0) throw queryError(element, "bad-order", `:order-by names ${quote(element)}, which is not in :find.`);
  return { column, descending: direction?.keyword === "desc" };
}

function parseCount([node, extra]: readonly SyntaxNode[]): Constant | undefined {
  if (!node) return undefined;
  if (extra || !Number.isSafeInteger(node.value) || Number(node.value) < 0)
    throw node.expected("one whole number, 0 or more");
  return constant(node.value, node);
}
