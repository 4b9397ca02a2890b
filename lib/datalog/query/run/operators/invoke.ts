import {
  type Body,
  callSlot,
  inMode,
  type InvokeGoal,
  isFixed,
  type Mode,
  NO_SLOT,
  slotOf,
} from "../../check/program.ts";
import type { Task } from "../../limits.ts";
import { distinctArguments, type DistinctArguments, joinResults } from "../distinct-arguments.ts";
import type { PlanRunner, Recursion } from "../plan-runner.ts";
import {
  columnsAt,
  extend,
  type Matches,
  NO_MATCHES,
  type Relation,
  type Rows,
  selection,
  sequence,
  UNIT,
} from "../relation.ts";
import type { Execution } from "../execution.ts";
import { TupleSet } from "../tuple-set.ts";

/** If a body costs at most this for each row, running it for duplicate arguments is cheaper than removing them. */
const CHEAP_BODY = 3;

/** The bound arguments of each input row. */
export function argumentRows(execution: Execution, goal: InvokeGoal, mode: Mode, input: Relation): Rows {
  const columns = inMode(goal.operands, mode, "b").map((operand) =>
    isFixed(operand)
      ? execution.budget.ints(input.size).fill(execution.encode(execution.fixedValue(operand)))
      : input.columns[slotOf(operand)],
  );
  return { size: input.size, columns };
}

/** Assigns the columns of the free arguments to the caller's variables, and drops the columns of blanks. */
export function bindResults(goal: InvokeGoal, mode: Mode, found: Matches): Matches {
  const slots = inMode(goal.operands, mode, "f").map(slotOf);
  const isNamed = (_: unknown, at: number): boolean => slots[at] !== NO_SLOT;
  return { ...found, slots: slots.filter(isNamed), columns: found.columns.filter(isNamed) };
}

/** The relation that a body starts from: each call's number, in `calls`, with its bound arguments. */
function initialRelation(execution: Execution, body: Body, mode: Mode, calls: Int32Array, args: Rows): Task<Relation> {
  const slots = [callSlot(body), ...inMode(body.parameters, mode, "b")];
  return extend(execution.budget, UNIT, { size: args.size, slots, columns: [calls, ...args.columns] }, slots);
}

/**
 * Runs a body for a batch of calls. Each row of the result is a call's number, then the values of its free arguments.
 */
export function* runBody(
  runner: PlanRunner,
  body: Body,
  mode: Mode,
  calls: Int32Array,
  args: Rows,
  recursion?: Recursion,
): Task<Rows> {
  const plan = runner.planner.plan(body, mode);
  const result = yield* runner.runSteps(
    plan,
    0,
    yield* initialRelation(runner.execution, body, mode, calls, args),
    recursion,
  );
  return { size: result.size, columns: columnsAt(result, plan.outputs) };
}

/** Runs an `or`, a `not` or a rule that is not recursive, for all input rows at once. */
export function* invoke(runner: PlanRunner, goal: InvokeGoal, mode: Mode, input: Relation): Task<Matches> {
  const { execution, planner } = runner;
  const { budget } = execution;
  const { bodies, form } = goal.definition;
  const args = argumentRows(execution, goal, mode, input);
  const onlyFilters = !mode.includes("f");
  const isCheap =
    onlyFilters && goal.slots.length > 0 && bodies.every((body) => planner.plan(body, mode).cost <= CHEAP_BODY);
  const keys: DistinctArguments = isCheap ? args : yield* distinctArguments(budget, args);
  const calls = sequence(budget, keys.size);
  if (onlyFilters) {
    const holds = budget.ints(keys.size);
    for (const body of bodies) {
      const mark = budget.scratch;
      const { size, columns } = yield* runBody(runner, body, mode, calls, keys);
      markAll(holds, columns[0], size);
      budget.scratch = mark;
    }
    return selectMarked(holds, form === "not" ? 0 : 1, keys.numbers ?? calls, input.size, budget.ints(input.size));
  }
  let answers: Rows;
  if (bodies.length === 1 && planner.plan(bodies[0], mode).distinct && !execution.entityNames) {
    answers = yield* runBody(runner, bodies[0], mode, calls, keys);
  } else {
    const union = new TupleSet(budget, 1 + inMode(goal.operands, mode, "f").length);
    for (const body of bodies) yield* union.add(yield* runBody(runner, body, mode, calls, keys));
    answers = union.rows;
  }
  return answers.size === 0
    ? NO_MATCHES
    : bindResults(goal, mode, yield* joinResults(budget, keys, input.size, answers, []));
}

function markAll(marks: Int32Array, keys: Int32Array, count: number): void {
  for (let row = 0; row < count; row++) marks[keys[row]] = 1;
}

function selectMarked(
  marks: Int32Array,
  wanted: number,
  keys: Int32Array,
  count: number,
  sources: Int32Array,
): Matches {
  let size = 0;
  for (let row = 0; row < count; row++) {
    sources[size] = row;
    size += Number(marks[keys[row]] === wanted);
  }
  return selection(size, sources);
}
