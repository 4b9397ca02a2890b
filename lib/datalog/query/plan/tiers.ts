import { Keyword, sequenceItems } from "../../../edn/index.ts";
import { isLookupRef } from "../../resolve.ts";
import {
  type Body,
  ENTITY,
  type Goal,
  type InvokeGoal,
  isBound,
  type Mode,
  modeOf,
  type Slot,
  slotOf,
  VALUE,
} from "../check/program.ts";
import type { Statistics } from "./statistics.ts";

/** Where a goal's place in the order is a matter of meaning or of termination, and not of cost. */
export const Tier = { first: 0, normal: 1, recursive: 2, unconnected: 3, last: 4, awaitsName: 5, failed: 6 } as const;

/** Whether the goal builds on what is bound, rather than starting a cross product. */
export function isConnected(goal: Goal, bound: ReadonlySet<Slot>): boolean {
  return goal.kind === "call" || goal.slots.length === 0 || goal.slots.some((slot) => bound.has(slot));
}

/** A call back into its own cycle. `computes` is what `passesComputed` says of that cycle. */
export function tierOfCall(
  goal: InvokeGoal,
  body: Body,
  mode: Mode,
  bound: ReadonlySet<Slot>,
  computes: boolean,
): number {
  const repeatsOwnCall =
    goal.definition.bodies.includes(body) &&
    modeOf(goal.operands, bound) === mode &&
    goal.operands.every((operand, at) => mode[at] === "f" || slotOf(operand) === body.parameters[at]);
  if (repeatsOwnCall) return Tier.first;
  return isConnected(goal, bound) && !computes ? Tier.recursive : Tier.last;
}

function holdsName(value: unknown): boolean {
  if (isLookupRef(value)) return true;
  const items = value instanceof Set ? [...(value as Set<unknown>)] : sequenceItems(value);
  return items ? items.some(holdsName) : value instanceof Keyword;
}

/** The slots to which a goal may give a lookup ref or an ident. */
export function namedSlots(goal: Goal, statistics: Statistics): readonly Slot[] {
  const counts = goal.kind === "pattern" ? undefined : statistics.get(goal);
  if (counts) return counts.refers ? goal.slots : [];
  if (goal.kind !== "call" || !goal.target) return [];
  const [first] = goal.operands;
  return first?.kind === "constant" && holdsName(first.value) ? goal.target.slots : [];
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
    goal.kind === "invoke" || at === ENTITY || (at === VALUE && !!statistics.get(goal)?.refers);
  return goal.operands.some(
    (operand, at) => !isBound(operand, bound) && named.includes(slotOf(operand)) && isEntity(at),
  );
}
