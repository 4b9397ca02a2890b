import { Keyword, sequenceItems } from "../../../edn/index.ts";
import {
  type Body,
  type Goal,
  inMode,
  type InvokeGoal,
  isBound,
  type Mode,
  modeOf,
  type Slot,
  slotOf,
} from "../check/program.ts";
import type { Statistics } from "./statistics.ts";

/** Where a goal's place in the order is a matter of meaning or of termination, and not of cost. */
export const Tier = { first: 0, normal: 1, recursive: 2, unconnected: 3, last: 4, awaitsName: 5, failed: 6 } as const;

/** The tier of a goal in a body that calls back into its own cycle. `calls` are the goals that do. */
export function tierInRecursion(
  goal: Goal,
  body: Body,
  mode: Mode,
  calls: readonly Goal[],
  bound: ReadonlySet<Slot>,
): number {
  const isConnected = goal.kind === "call" || goal.slots.some((slot) => bound.has(slot)) || goal.slots.length === 0;
  if (goal.kind !== "invoke" || !calls.includes(goal)) return isConnected ? Tier.normal : Tier.unconnected;
  if (repeatsCall(goal, body, mode, bound)) return Tier.first;
  // Computed arguments can be new for ever, unless every other goal has had its say.
  const isComputed = body.goals.some(
    (other) => other.kind !== "pattern" && other !== goal && !calls.includes(other) && binds(other, goal, bound),
  );
  return isConnected && !isComputed ? Tier.recursive : Tier.last;
}

function binds(other: Goal, call: InvokeGoal, bound: ReadonlySet<Slot>): boolean {
  const made = other.kind === "call" ? (other.target?.slots ?? []) : other.slots;
  return made.some((slot) => bound.has(slot) && call.slots.includes(slot));
}

/** Whether a call passes on just the arguments that its body was given, and so asks nothing new. */
function repeatsCall(goal: InvokeGoal, body: Body, mode: Mode, bound: ReadonlySet<Slot>): boolean {
  const given = inMode(body.parameters, mode, "b");
  const passed = inMode(goal.operands, modeOf(goal.operands, bound), "b");
  return passed.length === given.length && passed.every((operand) => given.includes(slotOf(operand)));
}

function holdsKeyword(value: unknown): boolean {
  const items = value instanceof Set ? [...(value as Set<unknown>)] : sequenceItems(value);
  return items ? items.some(holdsKeyword) : value instanceof Keyword;
}

/** The slots to which a goal may give a lookup ref or an ident. */
export function namedSlots(goal: Goal, statistics: Statistics): readonly Slot[] {
  if (goal.kind === "input") return statistics.get(goal)?.refers ? goal.slots : [];
  if (goal.kind !== "call" || !goal.target) return [];
  const [first] = goal.operands;
  return first?.kind === "constant" && holdsKeyword(first.value) ? goal.target.slots : [];
}

/** Whether the goal would bind one of `named` to an entity's id, which the name given later would then not equal. */
export function bindsEntity(
  goal: Goal,
  named: readonly Slot[],
  statistics: Statistics,
  bound: ReadonlySet<Slot>,
): boolean {
  if (goal.kind !== "pattern" && goal.kind !== "invoke") return false;
  const isEntity = (at: number): boolean =>
    goal.kind === "invoke" || at === 0 || (at === 2 && !!statistics.get(goal)?.refers);
  return goal.operands.some(
    (operand, at) => !isBound(operand, bound) && named.includes(slotOf(operand)) && isEntity(at),
  );
}
