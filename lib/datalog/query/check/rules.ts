import type { DatalogError } from "../../errors.ts";
import { plural, queryError, quote } from "../diagnostics.ts";
import type { Rule } from "../tree.ts";

/** The bodies of each rule, by its name. */
export function groupRules(rules: readonly Rule[]): Map<string, Rule[]> {
  const groups = new Map<string, Rule[]>();
  for (const rule of rules) {
    const group = groups.get(rule.name) ?? [];
    groups.set(rule.name, group);
    group.push(rule);
  }
  return groups;
}

/** What keeps a rule from being called. A set of rules is often shared, so a fault in one must not spoil the others. */
export function faultOf(bodies: readonly Rule[]): DatalogError | undefined {
  const unread = bodies.find(({ error }) => error);
  if (unread) return unread.error;
  const [first] = bodies;
  for (const { parameters, aggregate, place } of bodies) {
    if (parameters.length !== first.parameters.length) {
      const problem = `${quote(place)} has ${plural(parameters.length, "argument")}, but ${quote(first.place)} has ${first.parameters.length}.`;
      return queryError(place, "rule-arity", problem, "All bodies of a rule take the same number of arguments.");
    }
    if (aggregate?.name !== first.aggregate?.name || aggregate?.position !== first.aggregate?.position) {
      const problem = `${quote(place)} and ${quote(first.place)} do not aggregate alike.`;
      return queryError(
        place,
        "rule-aggregate",
        problem,
        "All bodies of a rule have the same min or max in the same place.",
      );
    }
  }
  return undefined;
}
