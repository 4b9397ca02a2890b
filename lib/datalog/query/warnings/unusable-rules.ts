import type { Program } from "../check/program.ts";
import { faultOf, groupRules } from "../check/rules.ts";
import { warningAt } from "../diagnostics.ts";
import type { Diagnostic } from "../types.ts";

/** Warns of each rule that the query could not call. It calls none of them, or it would have been refused. */
export function unusableRules({ query }: Program): Diagnostic[] {
  if (query.rules.length === 0) return [];
  return [...groupRules(query.rules)].flatMap(([name, bodies]) => {
    const fault = faultOf(bodies);
    const problem =
      fault && `the rule ${name} cannot be called: ${fault.message.replace(/^Line \d+, column \d+: /, "")}`;
    return problem ? [warningAt(bodies[0].place, "unusable-rule", problem, fault.hint)] : [];
  });
}
