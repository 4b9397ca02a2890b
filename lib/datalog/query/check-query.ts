import { ExplorerError } from "../../support/errors.ts";
import type { Db } from "../db.ts";
import { DatalogError } from "../errors.ts";
import { LOGIC } from "./builtins/comparisons.ts";
import { prepareQuery } from "./check/prepare.ts";
import { findWarnings } from "./warnings/index.ts";
import { SyntaxNode } from "./parse/syntax-node.ts";
import { parseQuery } from "./parse/query.ts";
import { FunctionResolver } from "./parse/function-resolver.ts";
import type { Clause, Query, Rule } from "./tree.ts";
import type { Diagnostic, HostQueryOptions } from "./types.ts";
import { checkAgainstSources } from "./execute.ts";

/** Checks a query without running it. Returns its first error, or else its warnings, most of which need `db`. */
export function checkQuery(text: string, db?: Db, options: HostQueryOptions = {}): Diagnostic[] {
  try {
    const query = parseQuery(SyntaxNode.read(text, options.maxDepth), new FunctionResolver(options));
    const program = prepareQuery({ ...query, rules: [...query.rules, ...assumedRules(query)] });
    const inputs = query.inputs.map((input) => (input.kind === "source" && input.name === "$" ? db : undefined));
    checkAgainstSources(program, inputs, options);
    return findWarnings(program, inputs);
  } catch (error) {
    if (!(error instanceof ExplorerError)) throw error;
    const { code, message, hint, line = 1, column = 1 } = error;
    const start = (error instanceof DatalogError ? error.start : undefined) ?? offsetOf(text, line, column);
    const end = (error instanceof DatalogError ? error.end : undefined) ?? Math.min(start + 1, text.length);
    return [{ severity: "error", code, message, hint, line, column, start, end }];
  }
}

function offsetOf(text: string, line: number, column: number): number {
  const earlierLines = text.split(/(?<=\n|\r(?!\n))/, line - 1);
  return Math.min(earlierLines.join("").length + column - 1, text.length);
}

/**
 * Makes a stand-in for each rule that is expected from `%`. The real rules are unknown, so a stand-in binds every
 * argument.
 */
function assumedRules(query: Query): Rule[] {
  if (!query.inputs.some((input) => input.kind === "rules")) return [];
  const assumed = new Map<string, Rule>();
  const visit = (clause: Clause): void => {
    if (clause.kind === "not") clause.clauses.forEach(visit);
    if (clause.kind === "or") clause.branches.flat().forEach(visit);
    if (clause.kind !== "rule" || assumed.has(clause.name) || query.rules.some(({ name }) => name === clause.name)) {
      return;
    }
    const { name, place } = clause;
    const parameters = clause.args.map((_, at) => ({ kind: "variable", name: `?${at + 1}`, place }) as const);
    const binding = { kind: "tuple", items: parameters, place } as const;
    const clauses = [{ kind: "call", fn: LOGIC.ground, args: [], binding, place } as const];
    assumed.set(name, { name, parameters, required: 0, clauses, place });
  };
  [...query.where, ...query.rules.flatMap((rule) => rule.clauses)].forEach(visit);
  return [...assumed.values()];
}
