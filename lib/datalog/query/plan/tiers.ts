import { Keyword, sequenceItems } from "../../../edn/index.ts";
import { isLookupRef } from "../../resolve.ts";
import {
  type Body,
  callMode,
  ENTITY,
  type Goal,
  type InvokeGoal,
  isBound,
  type Mode,
  type Slot,
  slotOf,
  VALUE,
} from "../check/program.ts";
import type { Statistics } from "./statistics.ts";

/**
 * Priority classes that override cost, where the order affects the result or whether the query ends. A goal of a lower
 * tier always runs first.
 *
 *   first              a recursive call with the same arguments as the call being answered, which adds no new call
 *   normal             any other goal, ordered by cost
 *   recursive          a recursive call that shares a bound variable
 *   unconnected        in a recursive body, a goal that shares no bound variable
 *   last               a recursive call that is unconnected or takes computed values, so every filter must run first
 *   awaitsEntityName   a goal that must wait for a lookup ref or an ident (see `bindsEntity`)
 *   failed             a call that threw, and is tried again after the other goals
 */
export const Tier = {
  first: 0,
  normal: 1,
  recursive: 2,
  unconnected: 3,
  last: 4,
  awaitsEntityName: 5,
  failed: 6,
} as const;

/** Whether the goal builds on what is bound, rather than starting a cross product. */
export function isConnected(goal: Goal, bound: ReadonlySet<Slot>): boolean {
  return goal.kind === "call" || goal.slots.length === 0 || goal.slots.some((slot) => bound.has(slot));
}

/** The tier of a recursive call. `computes` is the result of `passesComputed` for its cycle. */
export function tierOfCall(
  goal: InvokeGoal,
  body: Body,
  mode: Mode,
  bound: ReadonlySet<Slot>,
  computes: boolean,
): number {
  const repeatsOwnCall =
    goal.definition.bodies.includes(body) &&
    callMode(goal, bound) === mode &&
    goal.operands.every((operand, at) => mode[at] === "f" || slotOf(operand) === body.parameters[at]);
  if (repeatsOwnCall) return Tier.first;
  return isConnected(goal, bound) && !computes ? Tier.recursive : Tier.last;
}

function hasEntityName(value: unknown): boolean {
  if (isLookupRef(value)) return true;
  const items = value instanceof Set ? [...(value as Set<unknown>)] : sequenceItems(value);
  return items ? items.some(hasEntityName) : value instanceof Keyword;
}

/** The slots to which a goal may give a lookup ref or an ident. */
export function entityNameSlots(goal: Goal, statistics: Statistics): readonly Slot[] {
  const counts = statistics.get(goal);
  if (counts) return counts.kind === "table" && counts.refers ? goal.slots : [];
  if (goal.kind !== "call" || !goal.target) return [];
  const [first] = goal.operands;
  return first?.kind === "constant" && hasEntityName(first.value) ? goal.target.slots : [];
}

/**
 * Whether the goal would bind one of the `named` slots to an entity id. Such a goal must wait: once `?e` is 1, a later
 * goal that binds `?e` to `[:name "Storm"]` would compare the two values and drop the row.
 */
export function bindsEntity(
  goal: Goal,
  named: readonly Slot[],
  statistics: Statistics,
  bound: ReadonlySet<Slot>,
): boolean {
  if (goal.kind !== "invoke" && (goal.kind !== "pattern" || statistics.get(goal)?.kind === "table")) return false;
  const isEntity = (at: number): boolean =>
    goal.kind === "invoke" || at === ENTITY || (at === VALUE && !!statistics.get(goal)?.refers);
  return goal.operands.some(
    (operand, at) => !isBound(operand, bound) && named.includes(slotOf(operand)) && isEntity(at),
  );
}
