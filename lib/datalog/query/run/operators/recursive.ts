import { type Definition, inMode, type InvokeGoal, type Mode } from "../../check/program.ts";
import { isRowError } from "../../diagnostics.ts";
import type { Task } from "../../limits.ts";
import type { TailRecursion } from "../../plan/tail-recursion.ts";
import { Fixpoint, type Fixpoints } from "../fixpoint.ts";
import { distinctArguments, joinResults } from "../distinct-arguments.ts";
import { type Matches, NO_MATCHES, type Relation, type Rows, rowsFrom, sequence } from "../relation.ts";
import type { PlanRunner } from "../plan-runner.ts";
import { TupleSet } from "../tuple-set.ts";
import { runBody, argumentRows, bindResults } from "./invoke.ts";

/** Each walk explores the graph by itself. With more starting points than this, a fixpoint wins by sharing results. */
const MAX_WALKS = 32;

/** Calls a recursive rule from outside its cycle, and waits for all of its answers. */
export function* invokeRecursive(
  runner: PlanRunner,
  fixpoints: Fixpoints,
  goal: InvokeGoal,
  cycle: ReadonlySet<Definition>,
  mode: Mode,
  input: Relation,
): Task<Matches> {
  const { execution, planner } = runner;
  const args = argumentRows(execution, goal, mode, input);
  const tail = planner.tailRecursion(goal.definition, mode);
  const keys = tail && (yield* distinctArguments(execution.budget, args));
  if (tail && keys && keys.size <= MAX_WALKS) {
    try {
      const answers = yield* walk(runner, tail, mode, keys);
      if (answers.size === 0) return NO_MATCHES;
      return bindResults(goal, mode, yield* joinResults(execution.budget, keys, input.size, answers, []));
    } catch (error) {
      // A walk omits the recursive call, which might have removed the row that a function failed on. Use the fixpoint.
      if (!isRowError(error)) throw error;
    }
  }
  const fixpoint = fixpoints.get(cycle) ?? new Fixpoint(runner, cycle);
  // Keep it out of the cache while it runs: if it throws, its tables are incomplete and must not be reused.
  fixpoints.delete(cycle);
  const found = yield* fixpoint.solve(goal.definition, mode, args);
  fixpoints.set(cycle, fixpoint);
  return bindResults(goal, mode, found);
}

/**
 * Evaluates a tail-recursive rule as a breadth-first search. It finds every argument that each starting call reaches,
 * runs the non-recursive bodies on those, and credits the answers to the starting call.
 */
function* walk(runner: PlanRunner, { steps, exits }: TailRecursion, mode: Mode, starts: Rows): Task<Rows> {
  const { budget } = runner.execution;
  const width = starts.columns.length;
  const stepMode = "b".repeat(width) + "f".repeat(width);
  const reached = new TupleSet(budget, 1 + width, true);
  yield* reached.add({ size: starts.size, columns: [sequence(budget, starts.size), ...starts.columns] });
  const mark = budget.scratch;
  for (let done = 0; done < reached.size; budget.scratch = mark) {
    const { size, columns } = rowsFrom(reached.rows, done);
    done += size;
    const args = { size, columns: columns.slice(1) };
    for (const body of steps) yield* reached.add(yield* runBody(runner, body, stepMode, columns[0], args));
  }
  const [owners, ...columns] = reached.rows.columns;
  const answers = new TupleSet(budget, 1 + inMode([...mode], mode, "f").length);
  for (const body of exits) {
    yield* answers.add(yield* runBody(runner, body, mode, owners, { size: reached.size, columns }));
  }
  return answers.rows;
}
