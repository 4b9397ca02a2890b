import { ATTRIBUTE, type Body, type Goal, isFixed, type Slot } from "../check/program.ts";
import { nearestVariable } from "../check/variables.ts";
import { quote, warningAt } from "../diagnostics.ts";
import type { Diagnostic } from "../types.ts";

/** Goals that a chain of shared variables connects. */
interface Island {
  readonly slots: ReadonlySet<Slot>;
  readonly goals: readonly Goal[];
}

function islandsOf(body: Body): Island[] {
  let islands: Island[] = [];
  for (const goal of body.goals) {
    const joined = islands.filter(({ slots }) => goal.slots.some((slot) => slots.has(slot)));
    const goals = [...joined.flatMap((island) => island.goals), goal];
    const merged = { slots: new Set(goals.flatMap(({ slots }) => slots)), goals };
    islands = [...islands.filter((island) => !joined.includes(island)), merged];
  }
  return islands.filter(({ slots, goals }) => slots.size > 0 && goals.some((goal) => goal.kind === "pattern"));
}

function isScan(goal: Goal): boolean {
  return goal.kind === "pattern" && !goal.operands.some((operand, at) => at !== ATTRIBUTE && isFixed(operand));
}

/** A scan of a whole attribute that is joined to none of the other patterns: often a misspelt variable. */
export function crossProduct(body: Body): Diagnostic[] {
  const islands = islandsOf(body);
  const stray = islands.findLast(({ goals }) => goals.every(isScan));
  const other = islands.find((island) => island !== stray);
  if (!stray || !other) return [];
  const namesOf = ({ slots }: Island): string[] => Array.from(slots, (slot) => body.names[slot]);
  const [hint] = namesOf(stray).flatMap((name) => {
    const near = nearestVariable(name, namesOf(other));
    return near ? [`Should ${name} and ${near} be the same variable?`] : [];
  });
  const [{ place }] = stray.goals;
  const problem = `${quote(place)} shares no variable with ${quote(other.goals[0].place)}, so their rows multiply.`;
  return [warningAt(place, "cross-product", problem, hint)];
}
