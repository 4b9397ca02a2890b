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
import type { Planner } from "../../plan/planner.ts";
import { runSteps, type Frame } from "../body.ts";
import { distinctKeys, type Keys, spread } from "../keys.ts";
import {
  columnsAt,
  extend,
  type Matches,
  NOTHING,
  type Relation,
  type Rows,
  selection,
  sequence,
  UNIT,
} from "../relation.ts";
import type { Execution } from "../execution.ts";
import { TupleSet } from "../tuple-set.ts";

/** Below this cost a row, repeating the work for equal arguments is cheaper than finding them. */
const CHEAP_BODY = 3;

/** The bound arguments of each input row. */
export function argumentRows(run: Execution, goal: InvokeGoal, mode: Mode, input: Relation): Rows {
  const columns = inMode(goal.operands, mode, "b").map((operand) =>
    isFixed(operand)
      ? run.budget.ints(input.size).fill(run.encode(run.fixedValue(operand)))
      : input.columns[slotOf(operand)],
  );
  return { size: input.size, columns };
}

/** Gives the free arguments' columns to the caller's variables; a blank takes none. */
export function bindResults(goal: InvokeGoal, mode: Mode, found: Matches): Matches {
  const slots = inMode(goal.operands, mode, "f").map(slotOf);
  const isNamed = (_: unknown, at: number): boolean => slots[at] !== NO_SLOT;
  return { ...found, slots: slots.filter(isNamed), columns: found.columns.filter(isNamed) };
}

/** The relation that a body starts from: each call's number, in `calls`, with its bound arguments. */
function enter(run: Execution, body: Body, mode: Mode, calls: Int32Array, args: Rows): Task<Relation> {
  const slots = [callSlot(body), ...inMode(body.parameters, mode, "b")];
  return extend(run.budget, UNIT, { size: args.size, slots, columns: [calls, ...args.columns] }, slots);
}

/** A body's answers: the call's number, then its free arguments. */
export function* answersOf(frame: Frame, body: Body, mode: Mode, calls: Int32Array, args: Rows): Task<Rows> {
  const plan = frame.planner.plan(body, mode);
  const result = yield* runSteps(frame, plan, 0, yield* enter(frame.run, body, mode, calls, args));
  return { size: result.size, columns: columnsAt(result, plan.outputs) };
}

/** Runs an `or`, a `not` or a rule that is not recursive, for all input rows at once. */
export function* invoke(
  run: Execution,
  planner: Planner,
  goal: InvokeGoal,
  mode: Mode,
  input: Relation,
): Task<Matches> {
  const { budget } = run;
  const { bodies, form } = goal.definition;
  const args = argumentRows(run, goal, mode, input);
  const onlyFilters = !mode.includes("f");
  const isCheap =
    onlyFilters && goal.slots.length > 0 && bodies.every((body) => planner.plan(body, mode).cost <= CHEAP_BODY);
  const keys: Keys = isCheap ? args : yield* distinctKeys(budget, args);
  const calls = sequence(budget, keys.size);
  const frame = { run, planner };
  if (onlyFilters) {
    const holds = budget.ints(keys.size);
    for (const body of bodies) {
      const mark = budget.scratch;
      const { size, columns } = yield* answersOf(frame, body, mode, calls, keys);
      markAll(holds, columns[0], size);
      budget.scratch = mark;
    }
    return selectMarked(holds, form === "not" ? 0 : 1, keys.numbers ?? calls, input.size, budget.ints(input.size));
  }
  let answers: Rows;
  if (bodies.length === 1 && planner.plan(bodies[0], mode).distinct && !run.names) {
    answers = yield* answersOf(frame, bodies[0], mode, calls, keys);
  } else {
    const union = new TupleSet(budget, 1 + inMode(goal.operands, mode, "f").length);
    for (const body of bodies) yield* union.add(yield* answersOf(frame, body, mode, calls, keys));
    answers = union.rows;
  }
  return answers.size === 0 ? NOTHING : bindResults(goal, mode, yield* spread(budget, keys, input.size, answers, []));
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
