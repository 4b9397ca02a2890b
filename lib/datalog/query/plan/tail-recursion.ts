import {
  type Body,
  type Definition,
  inMode,
  type InvokeGoal,
  type Mode,
  NO_SLOT,
  type Program,
  type Slot,
  slotOf,
} from "../check/program.ts";

/**
 * A rule whose recursive calls return their free arguments unchanged, as `[(reach ?a ?b) [?a :to ?x] (reach ?x ?b)]`
 * does with `?a` bound. It can run as a graph search: follow `steps` to find every reachable argument, then run `exits`
 * on those. The answers of the intermediate calls are never stored.
 */
export interface TailRecursion {
  /** The recursive bodies without their call. Their parameters are the bound arguments, then those of the call. */
  readonly steps: readonly Body[];
  /** The bodies that make no recursive call. */
  readonly exits: readonly Body[];
}

export function findTailRecursion(program: Program, definition: Definition, mode: Mode): TailRecursion | undefined {
  if (definition.cycle?.size !== 1 || definition.aggregate || !mode.includes("b")) return undefined;
  const steps: Body[] = [];
  const exits: Body[] = [];
  for (const body of definition.bodies) {
    const calls = body.goals.filter(
      (goal): goal is InvokeGoal => goal.kind === "invoke" && goal.definition === definition,
    );
    const step = calls.length === 1 ? withoutTailCall(program, body, calls[0], mode) : undefined;
    if (step) steps.push(step);
    else if (calls.length === 0) exits.push(body);
    else return undefined;
  }
  return { steps, exits };
}

function withoutTailCall(program: Program, body: Body, call: InvokeGoal, mode: Mode): Body | undefined {
  const goals = body.goals.filter((goal) => goal !== call);
  const given = inMode(body.parameters, mode, "b");
  const passed = inMode(call.operands, mode, "b").map(slotOf);
  const results = inMode(body.parameters, mode, "f");
  const returned = inMode(call.operands, mode, "f").map(slotOf);
  const used = new Set([...given, ...passed, ...goals.flatMap((goal) => goal.slots)]);
  const passesThrough = results.every(
    (slot, at) => slot === returned[at] && !used.has(slot) && results.indexOf(slot) === at,
  );
  if (!passesThrough || passed.includes(NO_SLOT)) return undefined;

  const bound = new Set<Slot>(given);
  for (let left = goals; left.length > 0;) {
    const ready = left.filter((goal) => program.canRun(goal, bound));
    if (ready.length === 0) return undefined;
    for (const slot of ready.flatMap((goal) => goal.slots)) bound.add(slot);
    left = left.filter((goal) => !ready.includes(goal));
  }
  return passed.every((slot) => bound.has(slot)) ? { ...body, goals, parameters: [...given, ...passed] } : undefined;
}
