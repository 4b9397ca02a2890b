import { BUILT_IN_AGGREGATES, COUNT } from "../builtins/aggregates.ts";
import { DATABASE } from "../builtins/database.ts";
import {
  type Body,
  ENTITY,
  type Goal,
  isFixed,
  type Operand,
  type Program,
  type Slot,
  slotOf,
} from "../check/program.ts";
import { quote, warningAt } from "../diagnostics.ts";
import type { Diagnostic } from "../types.ts";
import { type Inputs, type Use, usesIn, valueSlot } from "./uses.ts";

const WEIGH_REPEATS = new Set(
  ["sum", "avg", "median", "variance", "stddev", "percentile"].map((name) => BUILT_IN_AGGREGATES.get(name)),
);

const isUnique = ({ db, attribute }: Use): boolean => db.schema.get(attribute.text)?.unique !== undefined;

/** An aggregate of a value whose entity is not among the columns, so that entities with equal values count once. */
export function collapsedValues({ query, body, groupBy }: Program, uses: readonly Use[], inputs: Inputs): Diagnostic[] {
  const tellsApart = (entity: Slot): boolean =>
    body.parameters.includes(entity) ||
    uses.some(
      (use) =>
        slotOf(use.goal.operands[ENTITY]) === entity && isUnique(use) && body.parameters.includes(valueSlot(use)),
    );
  return query.find.flatMap((element) => {
    if (element.kind !== "aggregate" || query.with.length > 0) return [];
    const slot = body.names.indexOf(element.variable.name);
    // Counting distinct values is an ordinary thing to want, unless each group is one value.
    if (!WEIGH_REPEATS.has(element.aggregate) && !(element.aggregate === COUNT && groupBy?.includes(slot))) return [];
    const holders = holdersOf(body, slot, inputs, new Set());
    if (holders.length === 0 || holders.some((holder) => isFixed(holder) || tellsApart(slotOf(holder)))) return [];
    const hint =
      holders[0].kind === "slot"
        ? `Add :with ${body.names[holders[0].slot]} to count each entity.`
        : "Name the entity ?e instead of _, and add :with ?e.";
    const problem = `${quote(element.place)} sees equal values of ${element.variable.name} only once.`;
    return [warningAt(element.place, "missing-with", problem, hint)];
  });
}

/** The entities whose values fill a slot, directly or as the arguments of a function. Each body is searched once. */
function holdersOf(body: Body, slot: Slot, inputs: Inputs, searched: Set<Body>): Operand[] {
  if (searched.has(body)) return [];
  searched.add(body);
  const makers = body.goals.filter((goal) => goal.kind === "call" && goal.target?.slots.includes(slot));
  const slots = [slot, ...makers.flatMap((goal) => goal.slots)];
  const behind = (goal: Goal): Operand[] => {
    if (goal.kind === "call") {
      const supplies = goal.callee === DATABASE["get-else"] && goal.target?.slots.some((made) => slots.includes(made));
      return supplies ? [goal.operands[1]] : [];
    }
    const at = goal.kind === "invoke" ? goal.operands.findIndex((operand) => slots.includes(slotOf(operand))) : -1;
    if (goal.kind !== "invoke" || goal.definition.form === "not" || at < 0) return [];
    // Only an entity that is among the call's arguments can be added to :with.
    return goal.definition.bodies.flatMap((inner) =>
      holdersOf(inner, inner.parameters[at], inputs, searched).flatMap((holder) =>
        goal.operands.filter((_, position) => inner.parameters[position] === slotOf(holder)),
      ),
    );
  };
  const patterns = usesIn(body, inputs).filter((use) => slots.includes(valueSlot(use)));
  return [...patterns.map((use) => use.goal.operands[ENTITY]), ...body.goals.flatMap(behind)];
}
