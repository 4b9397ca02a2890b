import { canonicalEdn, type Edn, kw, sym } from "../../../edn/index.ts";
import { INVOKE_AGGREGATE } from "../builtins/aggregates.ts";
import { variableHint } from "../check/variables.ts";
import { plural, queryError, quote } from "../diagnostics.ts";
import type { Constant, Expression, Ordering, Shape, Source, Variable } from "../tree.ts";
import type { SyntaxNode } from "./syntax-node.ts";
import { parseSource, parseVariable } from "./terms.ts";
import { checkArity, type FunctionResolver } from "./function-resolver.ts";

/** find = element+ | [element ...] | element . | [element+] */
export function splitFind(nodes: readonly SyntaxNode[]): { shape: Shape; elements: readonly SyntaxNode[] } {
  if (nodes.length === 2 && nodes[1].symbol === ".") return { shape: "scalar", elements: [nodes[0]] };
  const inner = nodes.length === 1 && nodes[0].isSequence ? nodes[0].children : [];
  if (inner.length === 0 || inner[0].name !== undefined) return { shape: "relation", elements: nodes };
  if (inner.length === 2 && inner[1].symbol === "...") return { shape: "collection", elements: [inner[0]] };
  return { shape: "tuple", elements: inner };
}

/** element = variable | (pull source? variable pattern) | (aggregate parameter* variable) */
export function parseFindElement(node: SyntaxNode, resolver: FunctionResolver): Expression {
  if (node.symbol === "." || node.symbol === "...") {
    const hint = "Write :find ?x . for one value, :find [?x ...] for a list, or :find [?x ?y] for one row.";
    throw queryError(node, "query-syntax", `"${node.symbol}" goes with a single element of :find.`, hint);
  }
  if (!node.isSequence) return parseVariable(node);
  const [head, ...args] = node.children;
  if (head?.name === undefined) throw node.expected("a variable, an aggregate or a pull");
  if (head.name === "pull") return parsePull(node, args);
  const aggregate = head.name === "aggregate" ? INVOKE_AGGREGATE : resolver.aggregate(head.name, head);
  checkArity(head.name, [aggregate.arity[0] + 1, aggregate.arity[1] + 1], args.length, node);
  const variable = parseVariable(args[args.length - 1]);
  return { kind: "aggregate", aggregate, parameters: args.slice(0, -1).map(parseParameter), variable, place: node };
}

/** A value, or the name of an input. A pull pattern may be named without a question mark. */
export function parseParameter(node: SyntaxNode): Variable | Constant {
  const name = node.symbol;
  return name === undefined
    ? { kind: "constant", value: node.value, place: node }
    : { kind: "variable", name, place: node };
}

function parsePull(node: SyntaxNode, all: readonly SyntaxNode[]): Expression {
  const named = all.at(0)?.isSource;
  const source: Source = named ? parseSource(all[0]) : { kind: "source", name: "$", place: node };
  const args = named ? all.slice(1) : all;
  if (args.length !== 2) throw node.expected("(pull ?e pattern)", "For example, (pull ?e [:name]) or (pull ?e [*]).");
  return { kind: "apply", fn: "pull", args: [source, parseVariable(args[0]), parseParameter(args[1])], place: node };
}

export const KEY_MAKERS: ReadonlyMap<string, (name: string) => Edn> = new Map<string, (name: string) => Edn>([
  ["keys", kw],
  ["strs", String],
  ["syms", sym],
]);

export function parseKeys(section: SyntaxNode, nodes: readonly SyntaxNode[], shape: Shape, columns: number): string[] {
  if (shape === "scalar" || shape === "collection") {
    throw queryError(section, "query-syntax", `${quote(section)} names columns, and a ${shape} result has none.`);
  }
  if (nodes.length !== columns) {
    const problem = `${quote(section)} has ${plural(nodes.length, "name")} for ${plural(columns, "column")}.`;
    throw queryError(section, "query-syntax", problem);
  }
  const names = nodes.map((node) => {
    const name = node.symbol ?? (typeof node.value === "string" ? node.value : undefined);
    if (name === undefined) throw node.expected("a name");
    return name;
  });
  const repeated = names.findIndex((name, at) => names.indexOf(name) < at);
  if (repeated >= 0) throw queryError(nodes[repeated], "query-syntax", `two columns are named ${names[repeated]}.`);
  return names;
}

const isDirection = (node: SyntaxNode | undefined): boolean => node?.keyword === "asc" || node?.keyword === "desc";

/** order = (element direction? | [element direction?])+, optionally in one more vector */
export function parseOrder(
  nodes: readonly SyntaxNode[],
  find: readonly SyntaxNode[],
  keys: readonly string[],
): Ordering[] {
  const written = find.map((element) => canonicalEdn(element.value));
  const orderings: Ordering[] = [];
  for (const [at, node] of nodes.entries()) {
    if (at > 0 && isDirection(node) && !isDirection(nodes[at - 1])) continue;
    const column = node.name === undefined ? written.indexOf(canonicalEdn(node.value)) : keys.indexOf(node.name);
    const isGroup = node.isSequence && !node.isList && node.children.length > 0;
    if (column >= 0) orderings.push({ column, descending: nodes[at + 1]?.keyword === "desc" });
    else if (isGroup) orderings.push(...parseOrder(node.children, find, keys));
    else if (node.keyword !== undefined) throw node.expected(":asc or :desc after an element of :find");
    else {
      const hint = variableHint(quote(node), [...find.map(quote), ...keys], "Add it to :find.");
      throw queryError(node, "bad-order", `:order-by names ${quote(node)}, which is not in :find.`, hint);
    }
  }
  return orderings;
}
