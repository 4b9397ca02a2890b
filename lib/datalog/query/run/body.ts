import { Db } from "../../db.ts";
import type { Goal, InputGoal, PatternGoal, Slot } from "../check/program.ts";
import { isAboutRows } from "../diagnostics.ts";
import type { Task } from "../limits.ts";
import { describeStep, type Plan } from "../plan/plan.ts";
import type { Planner } from "../plan/planner.ts";
import type { Recursion } from "./fixpoint.ts";
import { matchAnyAttribute } from "./operators/any-attribute.ts";
import { call } from "./operators/call.ts";
import { compare } from "./operators/compare.ts";
import { invoke } from "./operators/invoke.ts";
import { probeOptional } from "./operators/optional.ts";
import { matchIndex } from "./operators/pattern.ts";
import { invokeRecursive } from "./operators/recursive.ts";
import { collectionTable, inputTable } from "./operators/table.ts";
import { columnsAt, extend, type Matches, type Relation, relationOf } from "./relation.ts";
import type { Execution } from "./execution.ts";
import { fixedIndex, hasFixedAttribute } from "./sources.ts";
import { distinctRows } from "./tuple-set.ts";

/** What the steps of a body run in. */
export interface Frame {
  readonly run: Execution;
  readonly planner: Planner;
  readonly recursion?: Recursion;
}

/** What each step costs apart from its rows. */
const STEP_OVERHEAD = 256;
const NO_GOALS: readonly Goal[] = [];

/**
 * Runs a plan from one of its steps on. A function that fails on some row is put off until the other goals have run,
 * as they may remove that row: so a guard protects a call wherever it is written.
 */
export function* runSteps(frame: Frame, plan: Plan, first: number, input: Relation): Task<Relation> {
  const { run, planner } = frame;
  const { budget, session } = run;
  const mark = budget.scratch;
  const outer = session.profile;
  let current = plan;
  let relation = input;
  let estimate = input.size;
  /** The goals that have failed on the present rows. */
  let failed: readonly Goal[] = NO_GOALS;
  for (let position = first; position < current.steps.length && relation.size > 0; position++) {
    const step = current.steps[position];
    const profile = outer?.start(step, ...describeStep(step));
    session.profile = profile;
    try {
      const found = yield* operate(frame, current, position, relation);
      relation = yield* extend(budget, relation, found, step.keep);
    } catch (error) {
      if (!isAboutRows(error)) throw error;
      failed = [...failed, step.goal];
      const other = planner.postpone(current, position, failed);
      if (!other) throw error;
      current = other;
      position = -1;
      continue;
    } finally {
      session.profile = outer;
    }
    failed = NO_GOALS;
    if (step.dedupes) relation = yield* distinctRelation(run, relation, step.keep);
    profile?.stop((estimate *= step.fanOut), relation.size);
    budget.scratch = mark + relation.size * step.keep.length * Int32Array.BYTES_PER_ELEMENT;
    if (budget.due(STEP_OVERHEAD)) yield;
  }
  return current !== plan && plan.distinct ? yield* distinctRelation(run, relation, plan.outputs) : relation;
}

export function* distinctRelation(run: Execution, relation: Relation, slots: readonly Slot[]): Task<Relation> {
  if (relation.size <= 1) return relation;
  const { size, columns } = yield* distinctRows(run.budget, {
    size: relation.size,
    columns: columnsAt(relation, slots),
  });
  return relationOf(size, slots, columns);
}

function operate({ run, planner, recursion }: Frame, plan: Plan, position: number, input: Relation): Task<Matches> {
  const step = plan.steps[position];
  const { goal } = step;
  if (goal.kind === "call") {
    if (step.accepted) return compare(run, goal, step.accepted, input);
    return probeOptional(run, goal, input) ?? call(run, goal, step.transient, input);
  }
  if (goal.kind === "invoke") {
    const { cycle } = goal.definition;
    if (!cycle) return invoke(run, planner, goal, step.mode, input);
    if (cycle === recursion?.cycle) return recursion.call(plan, position, goal, input);
    return invokeRecursive(run, planner, goal, cycle, step.mode, input);
  }
  const source = run.inputs[goal.input];
  if (goal.kind === "input" || !(source instanceof Db)) return joinTable(run, goal, input);
  if (!hasFixedAttribute(goal)) return matchAnyAttribute(run, step, goal, source, input);
  return matchIndex(run, step, goal, source, fixedIndex(run, source, goal), input);
}

function* joinTable(run: Execution, goal: InputGoal | PatternGoal, input: Relation): Task<Matches> {
  const table =
    run.tables?.get(goal) ?? (yield* goal.kind === "input" ? inputTable(run, goal) : collectionTable(run, goal));
  return yield* table.join(run.budget, input);
}
