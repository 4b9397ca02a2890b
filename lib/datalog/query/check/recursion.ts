import { queryError, quote } from "../diagnostics.ts";
import { tooComplex } from "../limits.ts";
import type { Body, Definition, InvokeGoal } from "./program.ts";

/** Each level costs a few stack frames when it is planned and run. */
const MAX_CALL_DEPTH = 250;

const callsIn = (bodies: readonly Body[]): InvokeGoal[] =>
  bodies.flatMap((body) => body.goals.filter((goal) => goal.kind === "invoke"));

/**
 * Sets `cycle` on the recursive definitions, by Tarjan's algorithm, and returns all that the query calls. It refuses
 * recursion through a `not`, and between a rule that aggregates and one that does not.
 */
export function findRecursion(main: Body): Definition[] {
  const order = new Map<Definition, number>();
  const open: Definition[] = [];
  /** The longest chain of calls below each finished definition. */
  const heights = new Map<Definition, number>();
  const tooDeep = (): Error => tooComplex(`nests its rules more than ${MAX_CALL_DEPTH} deep`);

  function visit(definition: Definition, depth: number): number {
    if (depth > MAX_CALL_DEPTH) throw tooDeep();
    const own = order.size;
    order.set(definition, own);
    open.push(definition);
    let lowest = own;
    for (const { definition: callee } of callsIn(definition.bodies)) {
      if (!heights.has(callee)) lowest = Math.min(lowest, order.get(callee) ?? visit(callee, depth + 1));
    }
    if (lowest === own) close(new Set(open.splice(open.lastIndexOf(definition))));
    return lowest;
  }

  function close(members: ReadonlySet<Definition>): void {
    const calls = callsIn([...members].flatMap((member) => member.bodies));
    const height = calls.reduce((most, call) => Math.max(most, heights.get(call.definition) ?? 0), 0) + 1;
    if (height > MAX_CALL_DEPTH) throw tooDeep();
    const inner = calls.filter((call) => members.has(call.definition));
    const negation = inner.find((call) => call.definition.form === "not");
    if (negation) throw unstratified(negation, members);
    checkAggregates(inner, members);
    for (const member of members) {
      heights.set(member, height);
      if (inner.length > 0) member.cycle = members;
    }
  }

  for (const { definition } of callsIn([main])) if (!order.has(definition)) visit(definition, 1);
  return [...order.keys()];
}

function unstratified({ place }: InvokeGoal, members: ReadonlySet<Definition>): Error {
  const [name] = [...members].flatMap((member) => (member.form === "rule" ? [member.name] : [])).sort();
  const problem = `the rule ${name} depends on its own negation, in ${quote(place)}.`;
  return queryError(place, "unstratified-negation", problem, "A rule under not must not lead back to its caller.");
}

/** A plain rule would keep every value that was the best for a while, and which those are depends on the plan. */
function checkAggregates(calls: readonly InvokeGoal[], members: ReadonlySet<Definition>): void {
  const call = calls.find(({ definition }) => definition.aggregate);
  const plain = [...members].find(({ form, aggregate }) => form === "rule" && !aggregate);
  if (!call || !plain) return;
  const { name, aggregate } = call.definition;
  const problem = `the rule ${name} aggregates with ${aggregate?.name}, but recurs through the rule ${plain.name}, which does not.`;
  const hint = `Rules that call each other must all aggregate, or none. Write (${aggregate?.name} ?x) in the head of ${plain.name} too.`;
  throw queryError(plain.bodies[0].place, "unstratified-aggregate", problem, hint);
}
