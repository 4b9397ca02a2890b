// Splits a query into its sections, and parses those that hold no clauses. parse.ts has the grammar.

import {
  type Clause,
  type Constant,
  KEY_MAKERS,
  type Ordering,
  queryError,
  quote,
  type SyntaxNode,
} from "../../../datalog/query/front-end.ts";
import { type Edn, ednEqual, isMap } from "../../../edn/index.ts";
import { bind, constant } from "./terms.ts";

/** Sections that hold one value, not a list. */
const SCALAR_SECTIONS = ["limit", "offset", "timeout", "full-results?", "batch-size"];

export function splitSections(root: SyntaxNode): Map<string, SyntaxNode[]> {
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
export function parseArgs(maps: readonly SyntaxNode[]): Clause[] {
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

export function parseKeys(sections: ReadonlyMap<string, readonly SyntaxNode[]>, columns: number): Edn[] | undefined {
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

export function parseOrdering(node: SyntaxNode, find: readonly SyntaxNode[]): Ordering {
  const [element, direction, extra] = node.isSequence && !node.isList ? node.children : [];
  if (!element || extra || (direction && direction.keyword !== "asc" && direction.keyword !== "desc")) {
    throw node.expected("an order such as [n :asc] or [n :desc]");
  }
  const column = find.findIndex((candidate) => ednEqual(candidate.value, element.value));
  if (column < 0) throw queryError(element, "bad-order", `:order-by names ${quote(element)}, which is not in :find.`);
  return { column, descending: direction?.keyword === "desc" };
}

export function parseCount([node, extra]: readonly SyntaxNode[]): Constant | undefined {
  if (!node) return undefined;
  if (extra || !Number.isSafeInteger(node.value) || Number(node.value) < 0)
    throw node.expected("one whole number, 0 or more");
  return constant(node.value, node);
}
