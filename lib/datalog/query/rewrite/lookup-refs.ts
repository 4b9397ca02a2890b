import { Keyword, sequenceItems, Sym } from "../../../edn/index.ts";
import type { Clause, Pattern, RuleCall, Term, Variable } from "../tree.ts";
import { constant, hiddenVariable, inPlaceOf } from "./clauses.ts";

/**
 * Turns each lookup ref that holds a variable into a pattern of its own.
 *
 *   [?e :keeper [:tag ?t]]   becomes   (or-join [?e ?t] (and [?x :tag ?t] [?e :keeper ?x]))
 */
export function expandLookupRefs(clause: Pattern | RuleCall): Clause {
  const lookups: Pattern[] = [];
  const variables: Variable[] = [];
  const expand = (term: Term): Term => {
    const [attribute, value, ...rest] = (term.kind === "constant" && sequenceItems(term.value)) || [];
    const isAttribute = attribute instanceof Keyword || typeof attribute === "string";
    if (!isAttribute || !(value instanceof Sym) || !value.text.startsWith("?") || rest.length > 0) return term;
    const { place } = term;
    const entity = hiddenVariable("entity", place);
    const variable: Variable = { kind: "variable", name: value.text, place };
    variables.push(variable);
    lookups.push({ kind: "pattern", terms: [entity, constant(attribute, place), variable], place });
    return entity;
  };
  const expanded =
    clause.kind === "pattern"
      ? { ...clause, terms: clause.terms.map(expand) }
      : { ...clause, args: clause.args.map(expand) };
  return lookups.length === 0 ? clause : inPlaceOf(clause, [[...lookups, expanded]], variables);
}
