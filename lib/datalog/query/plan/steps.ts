import { type Goal, modeOf, type Slot, slotsOf, TX } from "../check/program.ts";
import type { OrderedGoal, Step } from "./plan.ts";
import { acceptedOutcomes } from "./ranges.ts";
import type { DistinctnessProof } from "./distinctness.ts";
import type { Statistics } from "./statistics.ts";

/** Duplicate rows are removed in mid-plan only if a later step multiplies the rows by more than this. */
const MIN_FAN_OUT_TO_DEDUPE = 1.5;

/** Works out, for goals in their order, which columns each keeps and where repeated rows are removed. */
export function buildSteps(
  ordered: readonly OrderedGoal[],
  given: readonly Slot[],
  outputs: readonly Slot[],
  proof: DistinctnessProof,
  statistics: Statistics,
): Step[] {
  const lastUse = new Map<Slot, number>();
  for (const [at, { goal }] of ordered.entries()) for (const slot of goal.slots) lastUse.set(slot, at);
  for (const slot of outputs) lastUse.set(slot, Infinity);
  const lastMultiplying = ordered.findLastIndex(
    ({ goal, fanOut }) => fanOut > MIN_FAN_OUT_TO_DEDUPE || goal.kind === "invoke",
  );
  let live = [...new Set(given)];
  return ordered.map(({ goal, fanOut, rangeBounds }, at) => {
    const bound = live;
    const fresh = goal.slots.filter((slot) => !bound.includes(slot));
    const keep = [...bound, ...fresh].filter((slot) => (lastUse.get(slot) ?? -1) > at);
    const exists = canStopAtFirst(goal, statistics) && !fresh.some((slot) => keep.includes(slot));
    if (!exists) proof.add(goal, statistics.get(goal));
    const dedupes = at < lastMultiplying && !proof.isDistinctOn(keep);
    if (dedupes) proof.reset(keep);
    live = keep;
    const later = ordered.slice(at + 1).map((next) => next.goal);
    const isOnlyRead = (slot: Slot): boolean =>
      fresh.includes(slot) && !outputs.includes(slot) && later.every((other) => atMostReads(other, slot));
    const transient =
      goal.kind === "call" && goal.target?.binding.kind === "variable" && isOnlyRead(goal.target.slots[0]);
    const mode = goal.kind === "input" ? "" : modeOf(goal.operands, new Set(bound));
    return {
      goal,
      fanOut: exists ? Math.min(fanOut, 1) : fanOut,
      rangeBounds,
      mode,
      bound,
      keep,
      exists,
      accepted: acceptedOutcomes(goal),
      transient,
      dedupes,
    };
  });
}

/**
 * Whether one match is enough for a pattern. It is not if a repeated variable or a transaction must still be checked.
 */
function canStopAtFirst(goal: Goal, statistics: Statistics): boolean {
  if (goal.kind !== "pattern" || statistics.get(goal)?.kind !== "attribute") return false;
  return goal.operands.length <= TX && slotsOf(goal.operands).length === goal.slots.length;
}

function atMostReads(goal: Goal, slot: Slot): boolean {
  if (!goal.slots.includes(slot)) return true;
  return goal.kind === "call" && acceptedOutcomes(goal) === 0 && !goal.target?.slots.includes(slot);
}
