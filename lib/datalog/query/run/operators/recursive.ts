import { type Definition, inMode, type InvokeGoal, type Mode } from "../../check/program.ts";
import { isAboutRows } from "../../diagnostics.ts";
import type { Task } from "../../limits.ts";
import type { Planner } from "../../plan/planner.ts";
import type { TailRecursion } from "../../plan/tail-recursion.ts";
import type { Frame } from "../body.ts";
import { Fixpoint } from "../fixpoint.ts";
import { distinctKeys, spread } from "../keys.ts";
import { type Matches, NOTHING, type Relation, type Rows, rowsFrom, sequence } from "../relation.ts";
import type { Execution } from "../execution.ts";
import { TupleSet } from "../tuple-set.ts";
import { answersOf, argumentRows, bindResults } from "./invoke.ts";

/** Walks share no work, so from many starting points the tables of a fixpoint do better. */
const MOST_WALKS = 32;

/** Calls a recursive rule from outside its cycle, and waits for all of its answers. */
export function* invokeRecursive(
  run: Execution,
  planner: Planner,
  goal: InvokeGoal,
  cycle: ReadonlySet<Definition>,
  mode: Mode,
  input: Relation,
): Task<Matches> {
  const args = argumentRows(run, goal, mode, input);
  const tail = planner.tailRecursion(goal.definition, mode);
  const keys = tail && (yield* distinctKeys(run.budget, args));
  if (tail && keys && keys.size <= MOST_WALKS) {
    try {
      const answers = yield* walk({ run, planner }, tail, mode, keys);
      if (answers.size === 0) return NOTHING;
      return bindResults(goal, mode, yield* spread(run.budget, keys, input.size, answers, []));
    } catch (error) {
      // A walk leaves out the recursive call, which may be the very guard that a failing function needs.
      if (!isAboutRows(error)) throw error;
    }
  }
  const fixpoints = (run.fixpoints ??= new Map<ReadonlySet<Definition>, Fixpoint>());
  const fixpoint = fixpoints.get(cycle) ?? new Fixpoint(run, planner, cycle);
  // One that fails part-way is of no use to a later call.
  fixpoints.delete(cycle);
  const found = yield* fixpoint.solve(goal.definition, mode, args);
  fixpoints.set(cycle, fixpoint);
  return bindResults(goal, mode, found);
}

/** Finds every call that each first call leads to, and then answers them all in its name. */
function* walk(frame: Frame, { steps, exits }: TailRecursion, mode: Mode, starts: Rows): Task<Rows> {
  const { budget } = frame.run;
  const width = starts.columns.length;
  const stepMode = "b".repeat(width) + "f".repeat(width);
  const reached = new TupleSet(budget, 1 + width, true);
  yield* reached.add({ size: starts.size, columns: [sequence(budget, starts.size), ...starts.columns] });
  const mark = budget.scratch;
  for (let done = 0; done < reached.size; budget.scratch = mark) {
    const { size, columns } = rowsFrom(reached.rows, done);
    done += size;
    const args = { size, columns: columns.slice(1) };
    for (const body of steps) yield* reached.add(yield* answersOf(frame, body, stepMode, columns[0], args));
  }
  const [owners, ...columns] = reached.rows.columns;
  const answers = new TupleSet(budget, 1 + inMode([...mode], mode, "f").length);
  for (const body of exits) {
    yield* answers.add(yield* answersOf(frame, body, mode, owners, { size: reached.size, columns }));
  }
  return answers.rows;
}
