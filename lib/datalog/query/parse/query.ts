// Parses a query in the dialect of Datomic and DataScript. Brackets and parentheses below are literal.
//
//   query      = [section+] | {section+}      in the map form, a section's items are in one vector
//   section    = :find find | :keys name+ | :strs name+ | :syms name+ | :with variable+ | :in input*
//              | :where clause* | :rules rule* | :order-by order | :limit parameter | :offset parameter
//   find       = element+ | [element ...] | [element+] | element .
//   element    = variable | (pull source? variable pattern) | (aggregate parameter* variable)
//   input      = source | % | name | binding
//   binding    = variable | _ | [binding ...] | [[binding+]] | [binding+]
//   clause     = [source? term+] | [(function argument*) binding?] | [(q query argument*) binding]
//              | (source? rule-name term*)
//              | (source? not clause+) | (source? not-join [variable+] clause+)
//              | (source? or branch+) | (source? or-join [parameters] branch+)
//   branch     = clause | (and clause+)
//   rule       = [(rule-name parameters) clause+]      one variable may be written (min variable) or (max variable)
//   parameters = [variable*]? variable*
//   term       = variable | _ | constant
//   argument   = variable | source | constant
//
// A variable starts with `?` and a source with `$`. find.ts has the grammar of `order`, and pull/pattern.ts of
// `pattern`.

import { isMap } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { expressionParts } from "../check/variables.ts";
import { queryError, quote } from "../diagnostics.ts";
import type { Constant, Expression, Input, Query, Rule, Variable } from "../tree.ts";
import { type ParseContext, parseClause, parseRules } from "./clauses.ts";
import { KEY_MAKERS, parseFindElement, parseKeys, parseOrder, parseParameter, splitFind } from "./find.ts";
import type { SyntaxNode } from "./syntax-node.ts";
import { parseBinding, parseSource, parseVariable } from "./terms.ts";
import type { FunctionResolver } from "./function-resolver.ts";

const SECTIONS = ["find", "keys", "strs", "syms", "with", "in", "where", "rules", "order-by", "limit", "offset"];

interface Section {
  readonly key: SyntaxNode;
  readonly items: SyntaxNode[];
}

/** Parses a query in its vector or its map form. */
export function parseQuery(root: SyntaxNode, resolver: FunctionResolver): Query {
  const sections = splitSections(root);
  const items = (name: string): SyntaxNode[] => sections.get(name)?.items ?? [];
  if (items("find").length === 0) {
    const place = sections.get("find")?.key ?? root;
    throw queryError(place, "query-syntax", "the query finds nothing.", "Start with :find and a variable.");
  }
  const context = parseContextOf(resolver);
  const { shape, elements } = splitFind(items("find"));
  const find = elements.map((element) => parseFindElement(element, resolver));

  const [naming, second] = [...sections].filter(([name]) => KEY_MAKERS.has(name));
  if (second) throw queryError(second[1].key, "query-syntax", "a query takes only one of :keys, :strs and :syms.");
  const names = naming ? parseKeys(naming[1].key, naming[1].items, shape, find.length) : [];
  const makeKey = naming && KEY_MAKERS.get(naming[0]);

  return {
    find,
    shape,
    keys: makeKey && names.map((name) => makeKey(name)),
    with: items("with").map((node) => parseWith(node, find)),
    inputs: sections.has("in") ? items("in").map(parseInput) : [{ kind: "source", name: "$", place: root }],
    where: items("where").map((clause) => parseClause(clause, context)),
    rules: parseRules(unwrapRules(items("rules")), context),
    orderBy: parseOrder(items("order-by"), elements, names),
    limit: parseCount(sections.get("limit")),
    offset: parseCount(sections.get("offset")),
    place: root,
  };
}

/** Parses the value given for `%`. */
export function parseRuleSet(root: SyntaxNode, resolver: FunctionResolver): Rule[] {
  if (!root.isSequence) throw root.expected("a vector of rules");
  return parseRules(root.children, parseContextOf(resolver));
}

function parseContextOf(resolver: FunctionResolver): ParseContext {
  return { resolver, subquery: (node) => parseQuery(node, resolver) };
}

function splitSections(root: SyntaxNode): Map<string, Section> {
  const sections = new Map<string, Section>();
  const open = (key: SyntaxNode): Section => {
    const name = key.keyword;
    if (name === undefined) throw key.expected("a section such as :find");
    if (!SECTIONS.includes(name)) {
      const known = SECTIONS.map((section) => `:${section}`);
      const hint = didYouMean(`:${name}`, known) ?? `The sections are ${known.join(" ")}.`;
      throw queryError(key, "unknown-section", `a query has no section ${quote(key)}.`, hint);
    }
    const section = sections.get(name) ?? { key, items: [] };
    sections.set(name, section);
    return section;
  };
  const { children } = root;
  if (isMap(root.value)) {
    for (let at = 0; at < children.length; at += 2) {
      const value = children[at + 1];
      const { items } = open(children[at]);
      for (const item of value.isSequence ? value.children : [value]) items.push(item);
    }
    return sections;
  }
  if (!root.isSequence) throw root.expected("a query such as [:find ?n :where [_ :name ?n]]");
  let current: Section | undefined;
  for (const node of children) {
    const isDirection = current?.key.keyword === "order-by" && (node.keyword === "asc" || node.keyword === "desc");
    if (current?.key.keyword === "where" && node.isVariable) {
      throw node.expected("a clause", "Put each clause in square brackets: [?e :name ?n].");
    }
    if (!current || (node.keyword !== undefined && !isDirection)) current = open(node);
    else current.items.push(node);
  }
  return sections;
}

function parseWith(node: SyntaxNode, find: readonly Expression[]): Variable {
  const variable = parseVariable(node);
  const found = find.flatMap(expressionParts).map((part) => (part.kind === "aggregate" ? part.variable : part));
  if (!found.some((part) => part.kind === "variable" && part.name === variable.name)) return variable;
  const hint = ":with is for a variable that tells rows apart but is not returned, such as the entity.";
  throw queryError(node, "query-syntax", `${variable.name} is in both :find and :with.`, hint);
}

function parseInput(node: SyntaxNode): Input {
  if (node.symbol === "%") return { kind: "rules", place: node };
  if (node.isSource) return parseSource(node);
  return node.name === undefined ? parseBinding(node) : { kind: "variable", name: node.name, place: node };
}

/** The vector form takes its rules one after another, or together in one vector. */
function unwrapRules(nodes: SyntaxNode[]): SyntaxNode[] {
  if (nodes.length !== 1 || !nodes[0].isSequence) return nodes;
  const inner = nodes[0].children;
  return inner.length === 0 || inner[0].children.at(0)?.isSequence ? inner : nodes;
}

function parseCount(section: Section | undefined): Variable | Constant | undefined {
  if (!section) return undefined;
  if (section.items.length === 1) return parseParameter(section.items[0]);
  throw queryError(section.key, "query-syntax", `${quote(section.key)} takes one whole number.`);
}
