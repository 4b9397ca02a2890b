import { ATTRIBUTE, type Body, type Goal, isFixed, type Slot } from "../check/program.ts";
import { nearestVariable } from "../check/variables.ts";
import { quote, warningAt } from "../diagnostics.ts";
import { memoize } from "../memoize.ts";
import type { Diagnostic } from "../types.ts";

/** Goals that a chain of shared variables connects. */
interface Component {
  readonly slots: ReadonlySet<Slot>;
  readonly goals: readonly Goal[];
}

const connectedComponents = memoize((body: Body): readonly Component[] => {
  let components: Component[] = [];
  for (const goal of body.goals) {
    const joined = components.filter(({ slots }) => goal.slots.some((slot) => slots.has(slot)));
    const goals = [...joined.flatMap((component) => component.goals), goal];
    const merged = { slots: new Set(goals.flatMap(({ slots }) => slots)), goals };
    components = [...components.filter((component) => !joined.includes(component)), merged];
  }
  return components.filter(({ slots, goals }) => slots.size > 0 && goals.some((goal) => goal.kind === "pattern"));
});

function isScan(goal: Goal): boolean {
  return goal.kind === "pattern" && !goal.operands.some((operand, at) => at !== ATTRIBUTE && isFixed(operand));
}

/** Warns of a full scan that shares no variable with the other patterns. The usual cause is a misspelt variable. */
export function crossProduct(body: Body): Diagnostic[] {
  const components = connectedComponents(body);
  const unjoined = components.findLast(({ goals }) => goals.every(isScan));
  const other = components.find((component) => component !== unjoined);
  if (!unjoined || !other) return [];
  const namesOf = ({ slots }: Component): string[] => Array.from(slots, (slot) => body.names[slot]);
  const [hint] = namesOf(unjoined).flatMap((name) => {
    const near = nearestVariable(name, namesOf(other));
    return near ? [`Should ${name} and ${near} be the same variable?`] : [];
  });
  const [{ place }] = unjoined.goals;
  const problem = `${quote(place)} shares no variable with ${quote(other.goals[0].place)}, so their rows multiply.`;
  return [warningAt(place, "cross-product", problem, hint)];
}
