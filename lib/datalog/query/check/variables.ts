import { nearest } from "../../../support/errors.ts";
import type { Argument, Binding, Clause, Expression, Term, Variable } from "../tree.ts";

const onlyVariables = (items: readonly (Term | Argument)[]): Variable[] =>
  items.filter((item) => item.kind === "variable");

export function bindingVariables(binding: Binding): Variable[] {
  if (binding.kind === "tuple") return binding.items.flatMap(bindingVariables);
  if (binding.kind === "collection") return bindingVariables(binding.item);
  return onlyVariables([binding]);
}

/** The variables that a clause shares with those beside it. Those under a `not` count only with `negated`. */
export function clauseVariables(clause: Clause, negated: boolean): readonly Variable[] {
  const within = (clauses: readonly Clause[]): Variable[] =>
    clauses.flatMap((inner) => clauseVariables(inner, negated));
  switch (clause.kind) {
    case "pattern":
      return onlyVariables(clause.terms);
    case "rule":
      return onlyVariables(clause.args);
    case "call":
    case "subquery":
      return [...onlyVariables(clause.args), ...(clause.binding ? bindingVariables(clause.binding) : [])];
    case "or":
      return clause.join ?? within(clause.branches.flat());
    case "not":
      return negated ? (clause.join ?? within(clause.clauses)) : [];
  }
}

/** An expression and everything in it, without entering aggregates. */
export function expressionParts(expression: Expression): Expression[] {
  return expression.kind === "apply" ? [expression, ...expression.args.flatMap(expressionParts)] : [expression];
}

/** Keeps the first variable of each name. */
export function distinctVariables(variables: readonly Variable[]): Variable[] {
  const byName = new Map<string, Variable>();
  for (const variable of variables) if (!byName.has(variable.name)) byName.set(variable.name, variable);
  return [...byName.values()];
}

/** The variable that `name` may be a misspelling of. Short names are left out, as each is close to every other. */
export function nearestVariable(name: string, names: readonly string[]): string | undefined {
  const comparable = names.filter((other) => Math.min(other.length, name.length) > 2 && other.length + name.length > 6);
  return nearest(name, comparable.sort(), 1).at(0);
}

export function variableHint(name: string, names: readonly string[], otherwise: string): string {
  const near = nearestVariable(name, names);
  return near ? `Did you mean ${near}?` : otherwise;
}
