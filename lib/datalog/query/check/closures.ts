import { type Body, type Definition, type Goal, type InvokeGoal, slotOf } from "./program.ts";

/** If the body is just `(r ?a ?x) (r ?x ?b)` under the head `(r ?a ?b)`, returns its second call. */
function secondHop(definition: Definition, { parameters, goals }: Body): InvokeGoal | undefined {
  const calls = goals.filter((goal) => callsOf(definition, goal));
  if (parameters.length !== 2 || goals.length !== 2 || calls.length !== 2) return undefined;
  const [a, b] = parameters;
  const [first, second] = slotOf(calls[0].operands[0]) === a ? calls : calls.toReversed();
  const [from, via, onFrom, to] = [...first.operands, ...second.operands].map(slotOf);
  return from === a && to === b && via === onFrom && via >= 0 && new Set([a, b, via]).size === 3 ? second : undefined;
}

const callsOf = (definition: Definition, goal: Goal): goal is InvokeGoal =>
  goal.kind === "invoke" && goal.definition === definition;

/**
 * Rewrites a transitive closure that calls itself twice to one that takes a step at a time. The answers are the same,
 * but each is found once for each edge into its end, and not once for each node on the way.
 *
 *   [(reach ?a ?b) [?a :to ?b]]                    [(step ?a ?b) [?a :to ?b]]
 *   [(reach ?a ?b) (reach ?a ?x) (reach ?x ?b)]    [(reach ?a ?b) [?a :to ?b]]
 *                                                  [(reach ?a ?b) (reach ?a ?x) (step ?x ?b)]
 */
export function linearizeClosure(definition: Definition): void {
  if (definition.cycle?.size !== 1 || definition.aggregate) return;
  const exits = definition.bodies.filter((body) => !secondHop(definition, body));
  if (exits.length === 0 || exits.some(({ goals }) => goals.some((goal) => callsOf(definition, goal)))) return;
  const step: Definition = { form: "rule", name: definition.name, required: 0, bodies: exits };
  for (const [at, body] of definition.bodies.entries()) {
    const hop = secondHop(definition, body);
    if (hop)
      definition.bodies[at] = {
        ...body,
        goals: body.goals.map((goal) => (goal === hop ? { ...hop, definition: step } : goal)),
      };
  }
}
