import { type Body, type Definition, type Goal, isFixed } from "../check/program.ts";

/** Whether the goal, or a definition that it leads to, computes values from others. */
function makesValues(start: Goal): boolean {
  const reached = new Set([start]);
  for (const goal of reached) {
    if (goal.kind === "call" && goal.target && !goal.operands.every(isFixed)) return true;
    if (goal.kind !== "invoke" || goal.definition.form === "not") continue;
    for (const body of goal.definition.bodies) for (const inner of body.goals) reached.add(inner);
  }
  return false;
}

function bodyPassesComputed({ goals }: Body, cycle: ReadonlySet<Definition>): boolean {
  const calls = goals.filter((goal) => goal.kind === "invoke" && cycle.has(goal.definition));
  // With several recursive calls, one may receive a value that another has computed.
  if (calls.length !== 1) return calls.some(makesValues);
  const others = goals.filter((goal) => goal !== calls[0] && goal.kind !== "pattern");
  const outputs = (goal: Goal): readonly number[] =>
    goal.kind === "call" && goal.target ? goal.target.slots : goal.slots;
  const computed = new Set(others.filter(makesValues).flatMap(outputs));
  for (const slot of computed) {
    for (const goal of others) if (goal.slots.includes(slot)) for (const next of outputs(goal)) computed.add(next);
  }
  return calls[0].slots.some((slot) => computed.has(slot));
}

/**
 * Whether a computed value, such as `(inc ?n)`, can become an argument of a recursive call. If so, the recursion may
 * never end unless every filter runs before the call. If not, all arguments come from the data, and any order ends.
 */
export function passesComputed(cycle: ReadonlySet<Definition>): boolean {
  return [...cycle].some(({ bodies }) => bodies.some((body) => bodyPassesComputed(body, cycle)));
}
