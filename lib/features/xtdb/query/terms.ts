import type { QueryFunction } from "../../../datalog/host.ts";
import type { Binding, Call, Constant, SyntaxNode, Place, Variable } from "../../../datalog/query/front-end.ts";
import { type Edn, isSet } from "../../../edn/index.ts";

const IDENTITY: QueryFunction = { arity: [1, 1], call: ([value]) => value };

export const constant = (value: Edn, place: Place): Constant => ({ kind: "constant", value, place });

/** A clause that binds a value to a variable or to a binding form such as `[x ...]`. */
export function bind(value: Variable | Constant, binding: Binding, place: Place): Call {
  return { kind: "call", fn: IDENTITY, args: [value], binding, place };
}

/** A clause that binds a variable to a literal or, if that is a set, to each of its members. */
export function bindLiteral(variable: Variable, literal: SyntaxNode): Call {
  const binding: Binding = isSet(literal.value) ? { kind: "collection", item: variable, place: literal } : variable;
  return bind(constant(literal.value, literal), binding, literal);
}

/** Any symbol is a variable in this dialect, with or without a question mark. */
export const isVariable = (node: SyntaxNode): boolean =>
  node.symbol !== undefined && !["_", "$", "..."].includes(node.symbol);

export function unquoted(node: SyntaxNode): SyntaxNode {
  const [head, inner] = node.isList ? node.children : [];
  return head?.symbol === "quote" && inner ? inner : node;
}

/** Names the variables of one query, or of one copy of a rule's body inside it. */
export class VariableScope {
  private readonly counter: { used: number };
  private readonly given: ReadonlyMap<string, Variable>;
  private readonly suffix: string;

  constructor(counter = { used: 0 }, given: ReadonlyMap<string, Variable> = new Map(), suffix = "") {
    this.counter = counter;
    this.given = given;
    this.suffix = suffix;
  }

  /**
   * The scope of an inlined rule. Its parameters become the caller's variables, and its other variables get new names.
   */
  within(rule: string, parameters: ReadonlyMap<string, Variable>): VariableScope {
    return new VariableScope(this.counter, parameters, ` (in ${rule}, use ${++this.counter.used})`);
  }

  fresh(place: Place): Variable {
    return { kind: "variable", name: `_ ${++this.counter.used}`, place };
  }

  variable(node: SyntaxNode): Variable {
    if (!isVariable(node)) throw node.expected("a variable");
    const name = String(node.symbol);
    return { kind: "variable", name: this.given.get(name)?.name ?? name + this.suffix, place: node };
  }

  argument(node: SyntaxNode): Variable | Constant {
    return node.symbol === undefined ? constant(unquoted(node).value, node) : this.variable(node);
  }

  /** binding = variable | _ | [binding ...] | [[binding+]] | [binding+] */
  binding(node: SyntaxNode): Binding {
    if (node.symbol === "_") return { kind: "blank", place: node };
    if (!node.isSequence) return this.variable(node);
    const items = node.children;
    if (items.length === 0) throw node.expected("a binding such as x, [x y], [x ...] or [[x y]]");
    const isMany = items.length === 1 ? items[0].isSequence : items.length === 2 && items[1].symbol === "...";
    if (isMany) return { kind: "collection", item: this.binding(items[0]), place: node };
    return { kind: "tuple", items: items.map((item) => this.binding(item)), place: node };
  }

  /** A rule's or an `or-join`'s variables, where a leading vector holds those that the caller must bind. */
  parameters(nodes: readonly SyntaxNode[]): { variables: Variable[]; required: number } {
    const required = nodes.at(0)?.isSequence ? nodes[0].children : undefined;
    const all = required ? [...required, ...nodes.slice(1)] : nodes;
    return { variables: all.map((node) => this.variable(node)), required: required?.length ?? 0 };
  }
}
