/**
 * Parses the clauses of XTDB's dialect.
 *
 *   clause = [entity attribute? value?]             a set stands for any of its members
 *          | [((function | ?variable) argument*) binding?]
 *          | [(q query argument*) binding?]
 *          | (rule argument*)
 *          | (not clause+) | (not-join [variable*] clause+)
 *          | (or branch+)  | (or-join parameters branch+)
 *   branch = clause | (and clause+)
 */
import type { QueryFunction } from "../../../datalog/host.ts";
import {
  type Binding,
  bindingVariables,
  type Clause,
  clauseVariables,
  distinctVariables,
  INVOKE,
  queryError,
  type SyntaxNode,
  type Query,
  type Rule,
  type Term,
  type Variable,
} from "../../../datalog/query/front-end.ts";
import { isSet, isVector, kw } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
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

/**
 * Inlining rules can double a query at each level. It stops just past the number of clauses that the engine accepts.
 */
const MAX_INLINED_CLAUSES = 2001;

const NIL_IF_EMPTY: QueryFunction = {
  arity: [1, 1],
  call: ([rows]) => (isVector(rows) && rows.length > 0 ? rows : null),
};

/** Reads `:where` and `:rules`. */
export class ClauseParser {
  private readonly resolver: CallResolver;
  private readonly sources: readonly RuleSource[];
  private readonly called = new Set<string>();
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

  /** The rules that the clauses parsed so far call, directly or not. Other rules are never parsed. */
  rules(): Rule[] {
    const rules: Rule[] = [];
    // Parsing a body may add names to the set, and the loop then reaches them too.
    for (const called of this.called) {
      for (const { name, head, body } of this.sources.filter((source) => source.name === called)) {
        const scope = new VariableScope();
        const { variables, required } = scope.parameters(head.children.slice(1));
        rules.push({ name, parameters: variables, required, clauses: this.conjunction(body, scope), place: head });
      }
    }
    return rules;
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
    const own = new Set(clauses.flatMap(boundBy));
    const shared = terms.filter((part): part is Variable => part.kind === "variable" && !own.has(part));
    return [sharingOnly(shared, [...clauses, { kind: "pattern", terms, place: node }], node)];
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
    if (head?.symbol === "q" && rest.length > 0) return this.subquery(node, call, binding, scope);
    const args = rest.map((arg) =>
      arg.symbol === "$" ? ({ kind: "source", name: "$", place: arg } as const) : scope.argument(arg),
    );
    if (head?.isVariable)
      return { kind: "call", fn: INVOKE, args: [scope.variable(head), ...args], binding, place: node };
    return { kind: "call", fn: this.resolver.functionOf(call), args, binding, place: node };
  }

  private subquery(place: SyntaxNode, call: SyntaxNode, binding: Binding | undefined, scope: VariableScope): Clause {
    const [, source, ...rest] = call.children;
    const query = this.resolver.subquery(unquoted(source));
    const given = rest.filter((arg) => arg.symbol !== "$").map((arg) => scope.argument(arg));
    if (given.length !== query.inputs.length - 1)
      throw call.expected("a subquery with one argument for each of its :in");
    const args = [{ kind: "source", name: "$", place: call } as const, ...given];
    if (binding && binding.kind !== "variable") return { kind: "subquery", query, args, binding, place };
    // As a predicate, or bound to one variable, a subquery with no rows gives nil. A predicate needs only one row.
    const rows = scope.fresh(place);
    const clauses: Clause[] = [
      {
        kind: "subquery",
        query: binding ? query : { ...query, limit: constant(1, place) },
        args,
        binding: rows,
        place,
      },
      { kind: "call", fn: NIL_IF_EMPTY, args: [rows], binding, place },
    ];
    const shared = distinctVariables(clauses.flatMap((clause) => clauseVariables(clause, false)));
    return sharingOnly(
      shared.filter(({ name }) => name !== rows.name),
      clauses,
      place,
    );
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
    if (!rule) {
      const hint =
        didYouMean(
          name,
          this.sources.map((source) => source.name),
        ) ?? `Define it under :rules. A function is called as [(${name} …)].`;
      throw queryError(node, "unknown-rule", `there is no rule ${name}.`, hint);
    }
    const parameters = new VariableScope().parameters(rule.head.children.slice(1)).variables.map((each) => each.name);
    const fits = !other && parameters.length === args.length && new Set(parameters).size === args.length;
    const blank = (arg: SyntaxNode): Term => (inlining ? scope.fresh(arg) : { kind: "blank", place: arg });
    const terms = args.map((arg) => (arg.symbol === "_" ? blank(arg) : scope.argument(arg)));
    if (!inlining || !fits || inlining.includes(name) || this.inlined >= MAX_INLINED_CLAUSES) {
      this.called.add(name);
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

/**
 * Hides the parser's own variables in an or-join, because the branches of an enclosing `or` must all use the same ones.
 */
function sharingOnly(join: readonly Variable[], clauses: readonly Clause[], place: SyntaxNode): Clause {
  return { kind: "or", join, branches: [clauses], place };
}

/**
 * Whether the clause is `[(== a b)]` with a variable on at least one side. It binds that variable if nothing else does.
 */
function isUnification(node: SyntaxNode): boolean {
  const [call, binding] = node.isSequence && !node.isList ? node.children : [];
  const [head, ...sides] = call?.isList && !binding ? call.children : [];
  return head?.symbol === "==" && sides.length === 2 && sides.some(isVariable);
}

function boundBy(clause: Clause): readonly Variable[] {
  if (clause.kind !== "call" && clause.kind !== "subquery") return clauseVariables(clause, false);
  return clause.binding ? bindingVariables(clause.binding) : [];
}
