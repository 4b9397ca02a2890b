import type { CallContext, QueryFunction } from "../../../datalog/host.ts";
import {
  type Aggregation,
  checkArity,
  type Clause,
  type Expression,
  isTruthy,
  type SyntaxNode,
  type Variable,
} from "../../../datalog/query/front-end.ts";
import { AGGREGATES } from "./aggregates.ts";
import type { Grammar } from "./clauses.ts";
import { constant, isVariable, type Names } from "./terms.ts";

type Evaluate = (leaves: readonly unknown[], context: CallContext) => unknown;

/** Reads the elements of `:find` other than pulls. What an aggregate needs computed first is added to `where`. */
export class FindParser {
  private readonly grammar: Grammar;
  private readonly names: Names;
  private readonly where: Clause[];

  constructor(grammar: Grammar, names: Names, where: Clause[]) {
    this.grammar = grammar;
    this.names = names;
    this.where = where;
  }

  /** element = variable | (aggregate literal* expression) | (function element*) | (if element element element?) */
  element(node: SyntaxNode): Expression {
    if (!node.isList) return this.names.variable(node);
    const aggregation = this.aggregation(node);
    if (aggregation) return aggregation;
    const args: Expression[] = [];
    const fn = this.formula(node, (leaf) => {
      const found = isVariable(leaf) ? this.names.variable(leaf) : this.aggregation(leaf);
      return found && args.push(found) - 1;
    });
    return { kind: "apply", fn, args, place: node };
  }

  private aggregation(node: SyntaxNode): Aggregation | undefined {
    const [head, ...args] = node.isList ? node.children : [];
    const aggregate = AGGREGATES.get(head?.symbol ?? "");
    const [parameters, subject] = [args.slice(0, -1), args.at(-1)];
    // With two variables, `max` is the function.
    if (!aggregate || !subject || parameters.some((arg) => arg.isList || isVariable(arg))) return undefined;
    checkArity(String(head.symbol), [aggregate.arity[0] + 1, aggregate.arity[1] + 1], args.length, node);
    const variable = subject.isList ? this.computed(subject) : this.names.variable(subject);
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
    const fn = this.formula(node, (leaf) => (isVariable(leaf) ? args.push(this.names.variable(leaf)) - 1 : undefined));
    const binding = this.names.fresh(node);
    this.where.push({ kind: "call", fn, args, binding, place: node });
    return binding;
  }

  /** One function for a whole expression, so that `if` evaluates only the branch that it takes. */
  private formula(root: SyntaxNode, leafIndex: (node: SyntaxNode) => number | undefined): QueryFunction {
    const compile = (node: SyntaxNode): Evaluate => {
      const index = leafIndex(node);
      if (index !== undefined) return (leaves) => leaves[index];
      if (!node.isList) return () => node.value;
      const [head, ...rest] = node.children;
      const args = rest.map(compile);
      if (head?.symbol === "if") {
        checkArity("if", [2, 3], args.length, node);
        return (leaves, context) => args.at(isTruthy(args[0](leaves, context)) ? 1 : 2)?.(leaves, context) ?? null;
      }
      const fn = this.grammar.functionOf(node);
      return (leaves, context) =>
        fn.call(
          args.map((arg) => arg(leaves, context)),
          context,
        ) ?? null;
    };
    return { arity: [0, Infinity], call: compile(root), volatile: true };
  }
}
