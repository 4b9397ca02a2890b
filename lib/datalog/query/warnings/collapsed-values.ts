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
import { type Inputs, type AttributeUse, usesIn, valueSlot } from "./uses.ts";

const DUPLICATE_SENSITIVE = new Set(
  ["sum", "avg", "median", "variance", "stddev", "percentile"].map((name) => BUILT_IN_AGGREGATES.get(name)),
);

const isUnique = ({ db, attribute }: AttributeUse): boolean => db.schema.get(attribute.text)?.unique !== undefined;

/**
 * Warns of a missing `:with`. In `[:find (sum ?age) :where [?e :age ?age]]`, two heroes aged 30 add up to 30, because
 * rows are made distinct before they are aggregated.
 */
export function collapsedValues(
  { query, body, groupBy }: Program,
  uses: readonly AttributeUse[],
  inputs: Inputs,
): Diagnostic[] {
  const tellsApart = (entity: Slot): boolean =>
    body.parameters.includes(entity) ||
    uses.some(
      (use) =>
        slotOf(use.goal.operands[ENTITY]) === entity && isUnique(use) && body.parameters.includes(valueSlot(use)),
    );
  return query.find.flatMap((element) => {
    if (element.kind !== "aggregate" || query.with.length > 0) return [];
    const slot = body.names.indexOf(element.variable.name);
    // A count of distinct values is usually intended, unless the rows are grouped by that value and every count is 1.
    if (!DUPLICATE_SENSITIVE.has(element.aggregate) && !(element.aggregate === COUNT && groupBy?.includes(slot)))
      return [];
    const entities = sourceEntities(body, slot, inputs, new Set());
    if (entities.length === 0 || entities.some((source) => isFixed(source) || tellsApart(slotOf(source)))) return [];
    const hint =
      entities[0].kind === "slot"
        ? `Add :with ${body.names[entities[0].slot]} to count each entity.`
        : "Name the entity ?e instead of _, and add :with ?e.";
    const problem = `${quote(element.place)} sees equal values of ${element.variable.name} only once.`;
    return [warningAt(element.place, "missing-with", problem, hint)];
  });
}

/**
 * Finds the entities whose attribute values reach `slot`, directly or through a function. Each body is searched once.
 */
function sourceEntities(body: Body, slot: Slot, inputs: Inputs, searched: Set<Body>): Operand[] {
  if (searched.has(body)) return [];
  searched.add(body);
  const producers = body.goals.filter((goal) => goal.kind === "call" && goal.target?.slots.includes(slot));
  const slots = [slot, ...producers.flatMap((goal) => goal.slots)];
  const sourcesInGoal = (goal: Goal): Operand[] => {
    if (goal.kind === "call") {
      const supplies = goal.callee === DATABASE["get-else"] && goal.target?.slots.some((made) => slots.includes(made));
      return supplies ? [goal.operands[1]] : [];
    }
    const at = goal.kind === "invoke" ? goal.operands.findIndex((operand) => slots.includes(slotOf(operand))) : -1;
    if (goal.kind !== "invoke" || goal.definition.form === "not" || at < 0) return [];
    // Only an entity that is among the call's arguments can be added to :with.
    return goal.definition.bodies.flatMap((inner) =>
      sourceEntities(inner, inner.parameters[at], inputs, searched).flatMap((source) =>
        goal.operands.filter((_, position) => inner.parameters[position] === slotOf(source)),
      ),
    );
  };
  const patterns = usesIn(body, inputs).filter((use) => slots.includes(valueSlot(use)));
  return [...patterns.map((use) => use.goal.operands[ENTITY]), ...body.goals.flatMap(sourcesInGoal)];
}
