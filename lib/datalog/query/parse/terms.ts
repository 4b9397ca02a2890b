import type { Argument, Binding, Source, Term, Variable } from "../tree.ts";
import type { SyntaxNode } from "./syntax-node.ts";

const questionMarkHint = (node: SyntaxNode): string | undefined =>
  node.name === undefined ? undefined : `A variable starts with a question mark: ?${node.name}.`;

export function parseVariable(node: SyntaxNode): Variable {
  if (!node.isVariable) throw node.expected("a variable", questionMarkHint(node));
  return { kind: "variable", name: String(node.symbol), place: node };
}

export function parseSource(node: SyntaxNode): Source {
  return { kind: "source", name: String(node.symbol), place: node };
}

export function parseTerm(node: SyntaxNode): Term {
  if (node.symbol === "_") return { kind: "blank", place: node };
  if (node.isSource) throw node.expected("a variable or a value", "A source comes first in its clause.");
  return node.isVariable ? parseVariable(node) : { kind: "constant", value: node.value, place: node };
}

export function parseArgument(node: SyntaxNode): Argument {
  if (node.isSource) return parseSource(node);
  const term = parseTerm(node);
  if (term.kind === "blank") throw node.expected("a variable or a value", "A function needs all of its arguments.");
  if (node.isList && node.children.at(0)?.name !== undefined) {
    throw node.expected("a variable or a value", "Calls do not nest: bind the inner result in a clause of its own.");
  }
  return term;
}

/** binding = variable | _ | [binding ...] | [[binding+]] | [binding+] */
export function parseBinding(node: SyntaxNode): Binding {
  if (node.symbol === "_") return { kind: "blank", place: node };
  if (node.isVariable) return parseVariable(node);
  const items = node.isSequence ? node.children : [];
  if (items.length === 0) throw node.expected("a binding such as ?x, [?x ?y] or [?x ...]", questionMarkHint(node));
  const isCollection = items.length === 2 && items[1].symbol === "...";
  const isRelation = items.length === 1 && items[0].isSequence;
  if (isCollection || isRelation) return { kind: "collection", item: parseBinding(items[0]), place: node };
  return { kind: "tuple", items: items.map(parseBinding), place: node };
}

/** parameters = [variable*]? variable*, where the leading vector lists those that the caller must bind. */
export function parseParameters(nodes: readonly SyntaxNode[]): { variables: Variable[]; required: number } {
  const required = nodes.at(0)?.isSequence ? nodes[0].children : undefined;
  const all = required ? [...required, ...nodes.slice(1)] : nodes;
  return { variables: all.map(parseVariable), required: required?.length ?? 0 };
}
