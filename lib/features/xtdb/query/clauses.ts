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
import { bind, bindLiteral, constant, isVariable, Names, unquoted } from "./terms.ts";

export interface Grammar {
  /** The function that a call names, checked against its number of arguments. */
  functionOf(call: SyntaxNode): QueryFunction;
  subquery(node: SyntaxNode): Query;
}

interface WrittenRule {
  readonly name: string;
  readonly head: SyntaxNode;
  readonly body: readonly SyntaxNode[];
}

/** Inlining can double a query at each level, so it stops here. The engine refuses a query of this size anyway. */
const MOST_INLINED = 2001;

/** Reads `:where` and `:rules`. */
export class ClauseParser {
  private readonly grammar: Grammar;
  private readonly written: readonly WrittenRule[];
  private inlined = 0;

  constructor(grammar: Grammar, rules: readonly SyntaxNode[]) {
    this.grammar = grammar;
    this.written = rules.map((node) => {
      const [head, ...body] = node.isSequence ? node.children : [];
      const name = head?.isSequence ? head.children.at(0)?.symbol : undefined;
      if (name === undefined || body.length === 0)
        throw node.expected("a rule such as [(adult e) [e :age a] [(> a 17)]]");
      return { name, head, body };
    });
  }

  rules(): Rule[] {
    return this.written.map(({ name, head, body }) => {
      const names = new Names();
      const { variables, required } = names.parameters(head.children.slice(1));
      return { name, parameters: variables, required, clauses: this.conjunction(body, names), place: head };
    });
  }

  /**
   * `inlining` is given for the clauses whose every variable, `_` included, counts towards the bag of results.
   * It lists the rules being inlined; `outside` are the variables that the inputs bind.
   */
  conjunction(
    nodes: readonly SyntaxNode[],
    names: Names,
    inlining?: readonly string[],
    outside: readonly Variable[] = [],
  ): Clause[] {
    const unifications = nodes.filter(isUnification);
    const clauses = nodes.filter((node) => !isUnification(node)).flatMap((node) => this.clause(node, names, inlining));
    const bound = new Set([...outside, ...clauses.flatMap(boundBy)].map(({ name }) => name));
    for (const node of unifications) {
      const sides = node.children[0].children.slice(1);
      const isKnown = (side: SyntaxNode): boolean => !isVariable(side) || bound.has(names.variable(side).name);
      const [from, to] = !isVariable(sides[1]) || (isKnown(sides[1]) && !isKnown(sides[0])) ? sides.reverse() : sides;
      const target = names.variable(to);
      clauses.push(isVariable(from) ? bind(names.variable(from), target, node) : bindLiteral(target, from));
      bound.add(target.name);
    }
    return clauses;
  }

  private clause(node: SyntaxNode, names: Names, inlining: readonly string[] | undefined): Clause[] {
    const [head, ...rest] = node.isSequence ? node.children : [];
    if (!head) throw node.expected("a clause such as [e :name n]");
    if (!node.isList) return head.isList ? [this.call(node, head, rest, names)] : this.triple(node, names, !!inlining);
    const body = (nodes: readonly SyntaxNode[]): Clause[] => {
      if (nodes.length === 0) throw node.expected(`a (${head.symbol} …) with at least one clause`);
      return this.conjunction(nodes, names);
    };
    const join = (): ReturnType<Names["parameters"]> => {
      const list = rest.shift();
      if (!list?.isSequence || list.isList) throw (list ?? node).expected("a vector of the variables to join on");
      return names.parameters(list.children);
    };
    switch (head.symbol) {
      case undefined:
        throw node.expected("a clause such as [e :name n]");
      case "and":
        return this.conjunction(rest, names, inlining);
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
        return this.ruleCall(node, head.symbol, rest, names, inlining);
    }
  }

  /** triple = [entity] | [entity attribute] | [entity attribute value], where a set stands for any of its members */
  private triple(node: SyntaxNode, names: Names, counts: boolean): Clause[] {
    const [entity, attribute, value, extra] = node.children;
    if (extra) throw extra.expected("the end of the clause");
    if (attribute && attribute.keyword === undefined) throw attribute.expected("an attribute, as a keyword");
    const clauses: Clause[] = [];
    const term = (part: SyntaxNode | undefined): Term => {
      if (!part || part.symbol === "_") return counts ? names.fresh(node) : { kind: "blank", place: node };
      if (!isSet(part.value)) return names.argument(part);
      const member = names.fresh(part);
      clauses.push(bindLiteral(member, part));
      return member;
    };
    const name = kw(storedAttribute(attribute?.keyword ?? XTDB.id));
    const terms = [term(entity), constant(name, attribute ?? node), term(value)];
    if (clauses.length === 0 || counts) return [...clauses, { kind: "pattern", terms, place: node }];
    // The variables made for sets must not count among those that the branches of an `or` share.
    const own = new Set(clauses.flatMap(boundBy));
    const join = terms.filter((part): part is Variable => part.kind === "variable" && !own.has(part));
    return [{ kind: "or", join, branches: [[...clauses, { kind: "pattern", terms, place: node }]], place: node }];
  }

  private call(node: SyntaxNode, call: SyntaxNode, [result, extra]: readonly SyntaxNode[], names: Names): Clause {
    if (extra) throw extra.expected("the end of the clause", "Bind several results as a tuple: [a b].");
    const [head, ...rest] = call.children;
    const binding = result && names.binding(result);
    const given = (nodes: readonly SyntaxNode[]): SyntaxNode[] => nodes.filter((arg) => arg.symbol !== "$");
    if (head?.symbol === "q" && rest.length > 0) {
      const query = this.grammar.subquery(unquoted(rest[0]));
      const args = given(rest.slice(1)).map((arg) => names.argument(arg));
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
      arg.symbol === "$" ? ({ kind: "source", name: "$", place: arg } as const) : names.argument(arg),
    );
    return { kind: "call", fn: this.grammar.functionOf(call), args, binding, place: node };
  }

  /** XTDB inlines a rule that has one body, so the variables of that body count towards the bag. */
  private ruleCall(
    node: SyntaxNode,
    name: string,
    args: readonly SyntaxNode[],
    names: Names,
    inlining?: readonly string[],
  ): Clause[] {
    const [rule, other] = this.written.filter((candidate) => candidate.name === name);
    const parameters = rule
      ? new Names().parameters(rule.head.children.slice(1)).variables.map((each) => each.name)
      : [];
    const fits = rule && !other && parameters.length === args.length && new Set(parameters).size === args.length;
    const blank = (arg: SyntaxNode): Term => (inlining ? names.fresh(arg) : { kind: "blank", place: arg });
    const terms = args.map((arg) => (arg.symbol === "_" ? blank(arg) : names.argument(arg)));
    if (!inlining || !fits || inlining.includes(name) || this.inlined >= MOST_INLINED) {
      return [{ kind: "rule", name, args: terms, place: node }];
    }
    this.inlined += rule.body.length;
    const variables = terms.map((term) => (term.kind === "variable" ? term : names.fresh(term.place)));
    const literals = terms.flatMap((term, at) =>
      term.kind === "constant" ? [bind(term, variables[at], term.place)] : [],
    );
    const inner = names.within(name, new Map(parameters.map((parameter, at) => [parameter, variables[at]])));
    return [...literals, ...this.conjunction(rule.body, inner, [...inlining, name], literals.flatMap(boundBy))];
  }
}

/** `[(== a b)]`, with a variable on at least one side, binds that side if nothing else does. */
function isUnification(node: SyntaxNode): boolean {
  const [call, binding] = node.isSequence && !node.isList ? node.children : [];
  const [head, ...sides] = call?.isList && !binding ? call.children : [];
  return head?.symbol === "==" && sides.length === 2 && sides.some(isVariable);
}

function boundBy(clause: Clause): readonly Variable[] {
  if (clause.kind !== "call" && clause.kind !== "subquery") return clauseVariables(clause, false);
  return clause.binding ? bindingVariables(clause.binding) : [];
}
