/**
 * Parses the clauses of XTDB's dialect.
 *
 *   clause = [entity attribute? value?]             a set stands for any of its members
 *          | [(function argument*) binding?]
 *          | [(q query argument*) binding?]
 *          | (rule argument*)
 *          | (not clause+) | (not-join [variable*] clause+)
 *          | (or branch+)  | (or-join parameters branch+)
 *   branch = clause | (and clause+)
 */
import type { QueryFunction } from "../../../datalog/host.ts";
import {
  bindingVariables,
  type Clause,
  clauseVariables,
  type SyntaxNode,
  type Query,
  type Rule,
  type Term,
  type Variable,
} from "../../../datalog/query/front-end.ts";
import { isSet, kw } from "../../../edn/index.ts";
import { storedAttribute, XTDB } from "../namespaces.ts";
import { bind, bindLiteral, constant, isVariable, VariableScope, unquoted } from "./terms.ts";

export interface CallResolver {
  /** The function that a call names, checked against its number of arguments. */
  functionOf(call: SyntaxNode): QueryFunction;
  subquery(node: SyntaxNode): Query;
}

interface RuleSource {
  readonly name: string;
  readonly head: SyntaxNode;
  readonly body: readonly SyntaxNode[];
}

/** Inlining rules can double a query at each level. It stops just past the number of clauses that the engine accepts. */
const MAX_INLINED_CLAUSES = 2001;

/** Reads `:where` and `:rules`. */
export class ClauseParser {
  private readonly resolver: CallResolver;
  private readonly sources: readonly RuleSource[];
  private inlined = 0;

  constructor(resolver: CallResolver, rules: readonly SyntaxNode[]) {
    this.resolver = resolver;
    this.sources = rules.map((node) => {
      const [head, ...body] = node.isSequence ? node.children : [];
      const name = head?.isSequence ? head.children.at(0)?.symbol : undefined;
      if (name === undefined || body.length === 0)
        throw node.expected("a rule such as [(adult e) [e :age a] [(> a 17)]]");
      return { name, head, body };
    });
  }

  rules(): Rule[] {
    return this.sources.map(({ name, head, body }) => {
      const scope = new VariableScope();
      const { variables, required } = scope.parameters(head.children.slice(1));
      return { name, parameters: variables, required, clauses: this.conjunction(body, scope), place: head };
    });
  }

  /**
   * Parses clauses that must all hold. `inlining` is defined only at the top level of the query, where every variable,
   * even `_`, makes rows distinct. It lists the rules that are being inlined. `outside` lists variables already bound.
   */
  conjunction(
    nodes: readonly SyntaxNode[],
    scope: VariableScope,
    inlining?: readonly string[],
    outside: readonly Variable[] = [],
  ): Clause[] {
    const unifications = nodes.filter(isUnification);
    const clauses = nodes.filter((node) => !isUnification(node)).flatMap((node) => this.clause(node, scope, inlining));
    const bound = new Set([...outside, ...clauses.flatMap(boundBy)].map(({ name }) => name));
    for (const node of unifications) {
      const sides = node.children[0].children.slice(1);
      const isKnown = (side: SyntaxNode): boolean => !isVariable(side) || bound.has(scope.variable(side).name);
      const [from, to] = !isVariable(sides[1]) || (isKnown(sides[1]) && !isKnown(sides[0])) ? sides.reverse() : sides;
      const target = scope.variable(to);
      clauses.push(isVariable(from) ? bind(scope.variable(from), target, node) : bindLiteral(target, from));
      bound.add(target.name);
    }
    return clauses;
  }

  private clause(node: SyntaxNode, scope: VariableScope, inlining: readonly string[] | undefined): Clause[] {
    const [head, ...rest] = node.isSequence ? node.children : [];
    if (!head) throw node.expected("a clause such as [e :name n]");
    if (!node.isList) return head.isList ? [this.call(node, head, rest, scope)] : this.triple(node, scope, !!inlining);
    const body = (nodes: readonly SyntaxNode[]): Clause[] => {
      if (nodes.length === 0) throw node.expected(`a (${head.symbol} …) with at least one clause`);
      return this.conjunction(nodes, scope);
    };
    const join = (): ReturnType<VariableScope["parameters"]> => {
      const list = rest.shift();
      if (!list?.isSequence || list.isList) throw (list ?? node).expected("a vector of the variables to join on");
      return scope.parameters(list.children);
    };
    switch (head.symbol) {
      case undefined:
        throw node.expected("a clause such as [e :name n]");
      case "and":
        return this.conjunction(rest, scope, inlining);
      case "not":
        return [{ kind: "not", clauses: body(rest), place: node }];
      case "not-join":
        return [{ kind: "not", join: join().variables, clauses: body(rest), place: node }];
      case "or":
      case "or-join": {
        const joined = head.symbol === "or" ? undefined : join();
        const branches = rest.length ? rest.map((branch) => body([branch])) : [body([])];
        return [{ kind: "or", join: joined?.variables, required: joined?.required, branches, place: node }];
      }
      default:
        return this.ruleCall(node, head.symbol, rest, scope, inlining);
    }
  }

  /** With `isCounted`, a blank or missing value gets a variable of its own, so that each match gives a row. */
  private triple(node: SyntaxNode, scope: VariableScope, isCounted: boolean): Clause[] {
    const [entity, attribute, value, extra] = node.children;
    if (extra) throw extra.expected("the end of the clause");
    if (attribute && attribute.keyword === undefined) throw attribute.expected("an attribute, as a keyword");
    const clauses: Clause[] = [];
    const term = (part: SyntaxNode | undefined): Term => {
      if (!part || part.symbol === "_") return isCounted ? scope.fresh(node) : { kind: "blank", place: node };
      if (!isSet(part.value)) return scope.argument(part);
      const member = scope.fresh(part);
      clauses.push(bindLiteral(member, part));
      return member;
    };
    const name = kw(storedAttribute(attribute?.keyword ?? XTDB.id));
    const terms = [term(entity), constant(name, attribute ?? node), term(value)];
    if (clauses.length === 0 || isCounted) return [...clauses, { kind: "pattern", terms, place: node }];
    // Hide the variables made for sets in an or-join, because the branches of an enclosing `or` must use the same ones.
    const own = new Set(clauses.flatMap(boundBy));
    const join = terms.filter((part): part is Variable => part.kind === "variable" && !own.has(part));
    return [{ kind: "or", join, branches: [[...clauses, { kind: "pattern", terms, place: node }]], place: node }];
  }

  private call(
    node: SyntaxNode,
    call: SyntaxNode,
    [result, extra]: readonly SyntaxNode[],
    scope: VariableScope,
  ): Clause {
    if (extra) throw extra.expected("the end of the clause", "Bind several results as a tuple: [a b].");
    const [head, ...rest] = call.children;
    const binding = result && scope.binding(result);
    const given = (nodes: readonly SyntaxNode[]): SyntaxNode[] => nodes.filter((arg) => arg.symbol !== "$");
    if (head?.symbol === "q" && rest.length > 0) {
      const query = this.resolver.subquery(unquoted(rest[0]));
      const args = given(rest.slice(1)).map((arg) => scope.argument(arg));
      if (args.length !== query.inputs.length - 1)
        throw call.expected("a subquery with one argument for each of its :in");
      if (!binding) throw node.expected("a subquery with a binding for its result");
      return {
        kind: "subquery",
        query,
        args: [{ kind: "source", name: "$", place: call }, ...args],
        binding,
        place: node,
      };
    }
    const args = rest.map((arg) =>
      arg.symbol === "$" ? ({ kind: "source", name: "$", place: arg } as const) : scope.argument(arg),
    );
    return { kind: "call", fn: this.resolver.functionOf(call), args, binding, place: node };
  }

  /** XTDB inlines a rule that has one body, so that body's variables make rows distinct. This does the same. */
  private ruleCall(
    node: SyntaxNode,
    name: string,
    args: readonly SyntaxNode[],
    scope: VariableScope,
    inlining?: readonly string[],
  ): Clause[] {
    const [rule, other] = this.sources.filter((candidate) => candidate.name === name);
    const parameters = rule
      ? new VariableScope().parameters(rule.head.children.slice(1)).variables.map((each) => each.name)
      : [];
    const fits = rule && !other && parameters.length === args.length && new Set(parameters).size === args.length;
    const blank = (arg: SyntaxNode): Term => (inlining ? scope.fresh(arg) : { kind: "blank", place: arg });
    const terms = args.map((arg) => (arg.symbol === "_" ? blank(arg) : scope.argument(arg)));
    if (!inlining || !fits || inlining.includes(name) || this.inlined >= MAX_INLINED_CLAUSES) {
      return [{ kind: "rule", name, args: terms, place: node }];
    }
    this.inlined += rule.body.length;
    const variables = terms.map((term) => (term.kind === "variable" ? term : scope.fresh(term.place)));
    const literals = terms.flatMap((term, at) =>
      term.kind === "constant" ? [bind(term, variables[at], term.place)] : [],
    );
    const inner = scope.within(name, new Map(parameters.map((parameter, at) => [parameter, variables[at]])));
    return [...literals, ...this.conjunction(rule.body, inner, [...inlining, name], literals.flatMap(boundBy))];
  }
}

/** Whether the clause is `[(== a b)]` with a variable on at least one side. It binds that variable if nothing else does. */
function isUnification(node: SyntaxNode): boolean {
  const [call, binding] = node.isSequence && !node.isList ? node.children : [];
  const [head, ...sides] = call?.isList && !binding ? call.children : [];
  return head?.symbol === "==" && sides.length === 2 && sides.some(isVariable);
}

function boundBy(clause: Clause): readonly Variable[] {
  if (clause.kind !== "call" && clause.kind !== "subquery") return clauseVariables(clause, false);
  return clause.binding ? bindingVariables(clause.binding) : [];
}
