// Helpers for rewriting a query's syntax tree before it is checked.

import type { Edn } from "../../../edn/index.ts";
import { clauseVariables, distinctVariables } from "../check/variables.ts";
import type { Clause, Constant, Or, Pattern, Place, Query, RuleCall, Variable } from "../tree.ts";

/** `databases` names the sources that the rewrite is for. */
export type Rewrite = (query: Query, databases: ReadonlySet<string>) => Query;

/** A variable that no query can spell, since its name holds a space. */
export function hiddenVariable(purpose: string, place: Place): Variable {
  return { kind: "variable", name: `?${purpose} ${place.start}`, place };
}

export const constant = (value: Edn, place: Place): Constant => ({ kind: "constant", value, place });

/** An `or-join` of the branches that shares the same variables as `clause`, so that it can stand wherever that did. */
export function inPlaceOf(clause: Pattern | RuleCall, branches: Or["branches"], more: readonly Variable[] = []): Or {
  const join = distinctVariables([...clauseVariables(clause, true), ...more]);
  return { kind: "or", source: clause.source, join, required: 0, branches, place: clause.place };
}

/** Replaces the clause lists directly inside a `not` or an `or`. Any other clause is returned as it is. */
export function mapInnerClauses(clause: Clause, replace: (clauses: readonly Clause[]) => Clause[]): Clause {
  if (clause.kind === "not") return { ...clause, clauses: replace(clause.clauses) };
  return clause.kind === "or" ? { ...clause, branches: clause.branches.map(replace) } : clause;
}

/** The source that a clause reads, given that of the clause around it. */
export const sourceOf = (clause: Clause, enclosing: string): string =>
  ("source" in clause ? clause.source?.name : undefined) ?? enclosing;

/** Applies `rewrite` to a subquery, whose databases are those that it is passed. */
export function rewriteSubquery(
  clause: Clause & { kind: "subquery" },
  databases: ReadonlySet<string>,
  rewrite: Rewrite,
): Clause {
  const passed = clause.query.inputs.flatMap((input, at) => {
    const argument = clause.args.at(at);
    return input.kind === "source" && argument?.kind === "source" && databases.has(argument.name) ? input.name : [];
  });
  return { ...clause, query: rewrite(clause.query, new Set(passed)) };
}
