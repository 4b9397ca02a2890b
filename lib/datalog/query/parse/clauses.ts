import { isMap, isSet } from "../../../edn/index.ts";
import { DatalogError } from "../../errors.ts";
import { GET, INVOKE } from "../builtins/index.ts";
import { queryError, quote } from "../diagnostics.ts";
import type { Clause, Not, Or, Pattern, Query, Rule, Source } from "../tree.ts";
import type { SyntaxNode } from "./syntax-node.ts";
import { parseArgument, parseBinding, parseParameters, parseSource, parseTerm, parseVariable } from "./terms.ts";
import { expandLookupRefs } from "../rewrite/lookup-refs.ts";
import { checkArity, type FunctionResolver } from "./function-resolver.ts";

export interface ParseContext {
  readonly resolver: FunctionResolver;
  subquery(node: SyntaxNode): Query;
}

/** clause = [source? term+] | [(fn arg*) binding?] | (source? rule term*) | (source? not|or|… clause+) */
export function parseClause(node: SyntaxNode, context: ParseContext): Clause {
  const all = node.isSequence ? node.children : [];
  const source = all.at(0)?.isSource ? parseSource(all[0]) : undefined;
  const items = source ? all.slice(1) : all;
  if (items.length === 0) throw node.expected("a clause such as [?e :name ?n]");
  const [head, ...rest] = items;
  if (!source && isCall(head)) return parseCall(node, head, rest, context);
  const { name } = head;
  if (name === undefined) return expandLookupRefs(parsePattern(node, source, items));
  if (name === "not" || name === "not-join") return parseNot(node, source, name, rest, context);
  if (name === "or" || name === "or-join") return parseOr(node, source, name, rest, context);
  if (name === "and") {
    throw queryError(node, "query-syntax", "(and …) belongs inside or and or-join.", "Clauses in a row all hold.");
  }
  if (!node.isList && rest.at(0)?.keyword !== undefined && rest.length <= 2) parseVariable(head);
  return expandLookupRefs({ kind: "rule", source, name, args: rest.map(parseTerm), place: node });
}

/** rules = [[(name [required*]? (variable | (min variable) | (max variable))*) clause+]*] */
export function parseRules(nodes: readonly SyntaxNode[], context: ParseContext): Rule[] {
  return nodes.map((node) => {
    const [head, ...body] = node.isSequence ? node.children : [];
    const name = node.isSequence && head?.isSequence ? head.children.at(0)?.name : undefined;
    if (name === undefined) {
      throw node.expected(
        "a rule such as [(flier ?e) [?e :powers :flight]]",
        "Rules come as a vector of such vectors.",
      );
    }
    try {
      return { name, ...parseHead(head.children.slice(1)), clauses: parseBody(node, body, context), place: head };
    } catch (error) {
      if (!(error instanceof DatalogError) || error.kind !== "invalid") throw error;
      return { name, parameters: [], required: 0, clauses: [], error, place: head };
    }
  });
}

function parseHead(nodes: readonly SyntaxNode[]): Pick<Rule, "parameters" | "required" | "aggregate"> {
  const [call, another] = nodes.filter((node) => node.isSequence && node.children.at(0)?.name !== undefined);
  if (!call) {
    const { variables, required } = parseParameters(nodes);
    return { parameters: variables, required };
  }
  if (another) throw queryError(another, "rule-aggregate", "a rule's head takes only one min or max.");
  const [{ name }, ...args] = call.children;
  if ((name !== "min" && name !== "max") || args.length !== 1) {
    throw call.expected("a variable, (min ?x) or (max ?x)", "Other aggregates belong in :find.");
  }
  const { variables, required } = parseParameters(nodes.map((node) => (node === call ? args[0] : node)));
  const position = variables.length - nodes.length + nodes.indexOf(call);
  return { parameters: variables, required, aggregate: { name, position } };
}

/** A vector is a call only if it cannot be a value: `[:name "Storm"]` is a lookup ref. */
function isCall(head: SyntaxNode): boolean {
  return head.isList || (head.isSequence && head.children.at(0)?.symbol !== undefined);
}

function parsePattern(node: SyntaxNode, source: Source | undefined, items: readonly SyntaxNode[]): Pattern {
  return { kind: "pattern", source, terms: items.map(parseTerm), place: node };
}

function parseCall(node: SyntaxNode, call: SyntaxNode, after: readonly SyntaxNode[], context: ParseContext): Clause {
  if (after.length > 1) throw after[1].expected("the end of the clause", "Bind several results as a tuple: [?a ?b].");
  const binding = after.length === 1 ? parseBinding(after[0]) : undefined;
  const [head, ...rest] = call.children;
  if (head?.name === "q" && rest.length > 0 && binding) {
    const query = context.subquery(rest[0]);
    return { kind: "subquery", query, args: rest.slice(1).map(parseArgument), binding, place: node };
  }
  const args = rest.map(parseArgument);
  if (head?.isVariable) return { kind: "call", fn: INVOKE, args: [parseVariable(head), ...args], binding, place: node };
  if (head?.keyword !== undefined) {
    checkArity(quote(head), [1, 2], args.length, call);
    return { kind: "call", fn: GET, args: [args[0], parseArgument(head), ...args.slice(1)], binding, place: node };
  }
  if (head && (isSet(head.value) || isMap(head.value))) {
    checkArity(quote(head), [1, 2], args.length, call);
    return { kind: "call", fn: GET, args: [parseArgument(head), ...args], binding, place: node };
  }
  if (head?.name === undefined) throw call.expected("a call such as (> ?age 30)");
  const fn = context.resolver.function(head.name, head);
  checkArity(head.name, fn.arity, args.length, call);
  return { kind: "call", fn, args, binding, place: node };
}

function parseBody(owner: SyntaxNode, nodes: readonly SyntaxNode[], context: ParseContext): Clause[] {
  if (nodes.length === 0) throw queryError(owner, "query-syntax", `${quote(owner)} needs at least one clause.`);
  return nodes.map((node) => parseClause(node, context));
}

function joinList(node: SyntaxNode, name: string, list: SyntaxNode | undefined): SyntaxNode[] {
  const hint = `Write (${name} [?e] clause …).`;
  if (!list?.isSequence || list.children.length === 0) throw (list ?? node).expected("the variables to join on", hint);
  return list.children;
}

function parseNot(
  node: SyntaxNode,
  source: Source | undefined,
  name: string,
  rest: SyntaxNode[],
  context: ParseContext,
): Not {
  const join = name === "not" ? undefined : joinList(node, name, rest.shift()).map(parseVariable);
  return { kind: "not", source, join, clauses: parseBody(node, rest, context), place: node };
}

function parseOr(
  node: SyntaxNode,
  source: Source | undefined,
  name: string,
  rest: SyntaxNode[],
  context: ParseContext,
): Or {
  const join = name === "or" ? undefined : parseParameters(joinList(node, name, rest.shift()));
  if (rest.length === 0) throw queryError(node, "query-syntax", `${quote(node)} needs at least one branch.`);
  const branches = rest.map((branch) => {
    const isAnd = branch.isSequence && branch.children.at(0)?.symbol === "and";
    return parseBody(branch, isAnd ? branch.children.slice(1) : [branch], context);
  });
  return { kind: "or", source, join: join?.variables, required: join?.required, branches, place: node };
}
