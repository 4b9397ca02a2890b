import { callMode, type Goal, inMode, isFixed, modeOf, type Slot, slotsOf, TX } from "../check/program.ts";
import type { OrderedGoal, Step } from "./plan.ts";
import { outcomesOf } from "./ranges.ts";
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
  for (const [at, { goal, partners, rangeBounds }] of ordered.entries()) {
    const slots = [goal, ...partners].flatMap((one) => one.slots);
    for (const slot of [...slots, ...slotsOf(rangeBounds.map(({ operand }) => operand))]) lastUse.set(slot, at);
  }
  for (const slot of outputs) lastUse.set(slot, Infinity);
  const lastMultiplying = ordered.findLastIndex(
    ({ goal, fanOut, partners }) => fanOut > MIN_FAN_OUT_TO_DEDUPE || goal.kind === "invoke" || partners.length > 0,
  );
  let live = [...new Set(given)];
  return ordered.map(({ goal, fanOut, rangeBounds, partners, direction }, at) => {
    const bound = live;
    const fresh = goal.slots.filter((slot) => !bound.includes(slot));
    const keep = [...bound, ...fresh].filter((slot) => (lastUse.get(slot) ?? -1) > at);
    const boundSet = new Set(bound);
    const mode =
      goal.kind === "input" ? "" : goal.kind === "invoke" ? callMode(goal, boundSet) : modeOf(goal.operands, boundSet);
    const isCall = goal.kind === "call" || goal.kind === "invoke";
    const distinctArguments = isCall && proof.isDistinctOn(slotsOf(inMode(goal.operands, mode, "b")));
    const isPlain = partners.length === 0 && !direction && rangeBounds.every(({ operand }) => isFixed(operand));
    const exists = isPlain && canStopAtFirst(goal, statistics) && !fresh.some((slot) => keep.includes(slot));
    if (!exists) for (const one of [goal, ...partners]) proof.add(one, statistics.get(one), fresh);
    const distinctOn = at < lastMultiplying && !proof.isDistinctOn(keep) ? proof.keyOf(keep) : undefined;
    if (distinctOn) proof.reset(keep);
    live = keep;
    const later = ordered.slice(at + 1).flatMap((next) => [next.goal, ...next.partners]);
    const isOnlyRead = (slot: Slot): boolean =>
      fresh.includes(slot) && !outputs.includes(slot) && later.every((other) => atMostReads(other, slot));
    const transient =
      goal.kind === "call" && goal.target?.binding.kind === "variable" && isOnlyRead(goal.target.slots[0]);
    return {
      goal,
      fanOut: exists ? Math.min(fanOut, 1) : fanOut,
      rangeBounds,
      partners,
      direction,
      mode,
      bound,
      keep,
      exists,
      transient,
      distinctArguments,
      distinctOn,
    };
  });
}

/**
 * Whether one match is enough for a pattern. It is not if a repeated variable or a transaction must still be checked.
 */
export function canStopAtFirst(goal: Goal, statistics: Statistics): boolean {
  if (goal.kind !== "pattern" || statistics.get(goal)?.kind !== "attribute") return false;
  return goal.operands.length <= TX && slotsOf(goal.operands).length === goal.slots.length;
}

function atMostReads(goal: Goal, slot: Slot): boolean {
  if (!goal.slots.includes(slot)) return true;
  return goal.kind === "call" && outcomesOf(goal) === 0 && !goal.target?.slots.includes(slot);
}
