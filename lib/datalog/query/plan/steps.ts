import { type Goal, modeOf, type Slot, slotsOf, TX } from "../check/program.ts";
import type { Choice, Step } from "./plan.ts";
import { acceptedBy } from "./ranges.ts";
import type { Repeats } from "./repeats.ts";
import type { Statistics } from "./statistics.ts";

/** Repeated rows are removed early only ahead of a step that multiplies them by more than this. */
const MULTIPLYING = 1.5;

/** Works out, for goals in their order, which columns each keeps and where repeated rows are removed. */
export function buildSteps(
  choices: readonly Choice[],
  given: readonly Slot[],
  outputs: readonly Slot[],
  repeats: Repeats,
  statistics: Statistics,
): Step[] {
  const lastUse = new Map<Slot, number>();
  for (const [at, { goal }] of choices.entries()) for (const slot of goal.slots) lastUse.set(slot, at);
  for (const slot of outputs) lastUse.set(slot, Infinity);
  const lastMultiplying = choices.findLastIndex(({ goal, fanOut }) => fanOut > MULTIPLYING || goal.kind === "invoke");
  let live = [...new Set(given)];
  return choices.map(({ goal, fanOut, limits }, at) => {
    const bound = live;
    const fresh = goal.slots.filter((slot) => !bound.includes(slot));
    const keep = [...bound, ...fresh].filter((slot) => (lastUse.get(slot) ?? -1) > at);
    const exists = canStopAtFirst(goal, statistics) && !fresh.some((slot) => keep.includes(slot));
    if (!exists) repeats.add(goal, statistics.get(goal));
    const dedupes = at < lastMultiplying && !repeats.isDistinctOn(keep);
    if (dedupes) repeats.reset(keep);
    live = keep;
    const later = choices.slice(at + 1).map((choice) => choice.goal);
    const isOnlyRead = (slot: Slot): boolean =>
      fresh.includes(slot) && !outputs.includes(slot) && later.every((other) => atMostReads(other, slot));
    const transient =
      goal.kind === "call" && goal.target?.binding.kind === "variable" && isOnlyRead(goal.target.slots[0]);
    const mode = goal.kind === "input" ? "" : modeOf(goal.operands, new Set(bound));
    return {
      goal,
      fanOut: exists ? Math.min(fanOut, 1) : fanOut,
      limits,
      mode,
      bound,
      keep,
      exists,
      accepted: acceptedBy(goal),
      transient,
      dedupes,
    };
  });
}

/** Not so if the datoms must still be checked against a repeated variable or a transaction. */
function canStopAtFirst(goal: Goal, statistics: Statistics): boolean {
  if (goal.kind !== "pattern" || statistics.get(goal)?.kind !== "attribute") return false;
  return goal.operands.length <= TX && slotsOf(goal.operands).length === goal.slots.length;
}

function atMostReads(goal: Goal, slot: Slot): boolean {
  if (!goal.slots.includes(slot)) return true;
  return goal.kind === "call" && acceptedBy(goal) === 0 && !goal.target?.slots.includes(slot);
}
