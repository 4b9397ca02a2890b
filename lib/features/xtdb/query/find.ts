import type { CallContext, QueryFunction } from "../../../datalog/host.ts";
import {
  type Aggregation,
  asPairs,
  checkArity,
  type Clause,
  type Expression,
  isTruthy,
  type SyntaxNode,
  toMap,
  toSet,
  type Variable,
} from "../../../datalog/query/front-end.ts";
import { type Edn, isMap, isSet, isVector } from "../../../edn/index.ts";
import { AGGREGATES } from "./aggregates.ts";
import type { CallResolver } from "./clauses.ts";
import { constant, isVariable, unquoted, type VariableScope } from "./terms.ts";

type Evaluate = (leaves: readonly unknown[], context: CallContext) => unknown;

/** For a vector, set or map, a function that builds one of the same kind from its parts. */
function collectionBuilder(value: Edn): ((parts: Edn[], context: CallContext) => Edn) | undefined {
  if (isVector(value)) return (parts) => parts;
  if (isSet(value)) return toSet;
  return isMap(value) ? (parts, context) => toMap(asPairs(parts), context) : undefined;
}

/** Parses the elements of `:find`. For `(sum (* x 2))`, it adds a clause to `where` that computes `(* x 2)` first. */
export class FindParser {
  private readonly resolver: CallResolver;
  private readonly scope: VariableScope;
  private readonly where: Clause[];

  constructor(resolver: CallResolver, scope: VariableScope, where: Clause[]) {
    this.resolver = resolver;
    this.scope = scope;
    this.where = where;
  }

  /**
   * element = variable | literal | [element*] | #{element*} | {(element element)*}
   *         | (aggregate literal* element) | (function element*) | (if element element element?)
   */
  element(node: SyntaxNode): Expression {
    if (node.symbol !== undefined) return this.scope.variable(node);
    const aggregation = this.aggregation(node);
    if (aggregation) return aggregation;
    const args: Expression[] = [];
    const fn = this.formula(node, (leaf) => {
      const found = isVariable(leaf) ? this.scope.variable(leaf) : this.aggregation(leaf);
      return found && args.push(found) - 1;
    });
    return { kind: "apply", fn, args, place: node };
  }

  private aggregation(node: SyntaxNode): Aggregation | undefined {
    const [head, ...args] = node.isList ? node.children : [];
    const aggregate = AGGREGATES.get(head?.symbol ?? "");
    const [parameters, subject] = [args.slice(0, -1), args.at(-1)];
    // `(max 3 x)` is the aggregate, but `(max x y)` is the function.
    if (!aggregate || !subject || parameters.some((arg) => arg.isList || isVariable(arg))) return undefined;
    checkArity(String(head.symbol), [aggregate.arity[0] + 1, aggregate.arity[1] + 1], args.length, node);
    const variable = subject.symbol === undefined ? this.computed(subject) : this.scope.variable(subject);
    return {
      kind: "aggregate",
      aggregate,
      parameters: parameters.map((arg) => constant(arg.value, arg)),
      variable,
      place: node,
    };
  }

  private computed(node: SyntaxNode): Variable {
    const args: Variable[] = [];
    const fn = this.formula(node, (leaf) => (isVariable(leaf) ? args.push(this.scope.variable(leaf)) - 1 : undefined));
    const binding = this.scope.fresh(node);
    this.where.push({ kind: "call", fn, args, binding, place: node });
    return binding;
  }

  /**
   * Compiles a whole expression into one function, so that `if` evaluates only the branch that it takes. `leafIndex`
   * says which of that function's arguments holds a node's value, for the nodes that the engine computes.
   */
  private formula(root: SyntaxNode, leafIndex: (node: SyntaxNode) => number | undefined): QueryFunction {
    const compile = (node: SyntaxNode): Evaluate => {
      const index = leafIndex(node);
      if (index !== undefined) return (leaves) => leaves[index];
      const build = collectionBuilder(node.value);
      if (build) {
        const items = node.children.map(compile);
        return (leaves, context) =>
          build(
            items.map((item) => item(leaves, context) as Edn),
            context,
          );
      }
      if (!node.isList || unquoted(node) !== node) return () => unquoted(node).value;
      const [head, ...rest] = node.children;
      const args = rest.map(compile);
      if (head?.symbol === "if") {
        checkArity("if", [2, 3], args.length, node);
        return (leaves, context) => args.at(isTruthy(args[0](leaves, context)) ? 1 : 2)?.(leaves, context) ?? null;
      }
      const fn = this.resolver.functionOf(node);
      return (leaves, context) =>
        fn.call(
          args.map((arg) => arg(leaves, context)),
          context,
        ) ?? null;
    };
    return { arity: [0, Infinity], call: compile(root), volatile: true };
  }
}
