import { Db } from "../../db.ts";
import type { Goal, InputGoal, PatternGoal, Slot } from "../check/program.ts";
import { isRowError } from "../diagnostics.ts";
import type { Task } from "../limits.ts";
import { describeStep, type Plan } from "../plan/plan.ts";
import type { Planner } from "../plan/planner.ts";
import type { Fixpoints } from "./fixpoint.ts";
import { matchAnyAttribute } from "./operators/any-attribute.ts";
import { call } from "./operators/call.ts";
import { compare } from "./operators/compare.ts";
import { invoke } from "./operators/invoke.ts";
import { probeOptional } from "./operators/optional.ts";
import { matchIndex } from "./operators/pattern.ts";
import { invokeRecursive } from "./operators/recursive.ts";
import { collectionTable, inputTable } from "./operators/table.ts";
import type { PlanRunner, Recursion } from "./plan-runner.ts";
import { columnsAt, extend, type Matches, type Relation, relationOf } from "./relation.ts";
import type { Execution } from "./execution.ts";
import { fixedIndex, hasFixedAttribute } from "./sources.ts";
import { distinctRows } from "./tuple-set.ts";

/** The fixed work that each step is charged to the budget, whatever its number of rows. */
const STEP_OVERHEAD = 256;
const NO_GOALS: readonly Goal[] = [];

/** Runs the plans of one execution a step at a time: each operator takes all the rows of the step before it. */
export class Interpreter implements PlanRunner {
  readonly execution: Execution;
  readonly planner: Planner;
  private readonly fixpoints: Fixpoints = new Map();

  constructor(execution: Execution, planner: Planner) {
    this.execution = execution;
    this.planner = planner;
  }

  /**
   * If a function throws for some row, its goal is postponed until the other goals have run, as they may remove that
   * row. So `[(not= ?n 0)]` protects `[(quot 10 ?n) ?x]` in whichever order the two are written.
   */
  *runSteps(plan: Plan, first: number, input: Relation, recursion?: Recursion): Task<Relation> {
    const { execution, planner } = this;
    const { budget, context } = execution;
    const mark = budget.scratch;
    const outer = context.profile;
    let current = plan;
    let relation = input;
    let estimate = input.size;
    /** The goals that have failed on the present rows. */
    let failed: readonly Goal[] = NO_GOALS;
    for (let position = first; position < current.steps.length && relation.size > 0; position++) {
      const step = current.steps[position];
      const profile = outer?.start(step, ...describeStep(step));
      context.profile = profile;
      try {
        const found = yield* this.operate(current, position, relation, recursion);
        relation = yield* extend(budget, relation, found, step.keep);
      } catch (error) {
        if (!isRowError(error)) throw error;
        failed = [...failed, step.goal];
        const other = planner.postpone(current, position, failed);
        if (!other) throw error;
        current = other;
        position = -1;
        continue;
      } finally {
        context.profile = outer;
      }
      failed = NO_GOALS;
      if (step.dedupes) relation = yield* distinctRelation(execution, relation, step.keep);
      profile?.stop((estimate *= step.fanOut), relation.size);
      budget.scratch = mark + relation.size * step.keep.length * Int32Array.BYTES_PER_ELEMENT;
      if (budget.shouldYield(STEP_OVERHEAD)) yield;
    }
    return current !== plan && plan.distinct ? yield* distinctRelation(execution, relation, plan.outputs) : relation;
  }

  private operate(plan: Plan, position: number, input: Relation, recursion: Recursion | undefined): Task<Matches> {
    const { execution } = this;
    const step = plan.steps[position];
    const { goal } = step;
    if (goal.kind === "call") {
      if (step.accepted) return compare(execution, goal, step.accepted, input);
      return probeOptional(execution, goal, input) ?? call(execution, goal, step.transient, input);
    }
    if (goal.kind === "invoke") {
      const { cycle } = goal.definition;
      if (!cycle) return invoke(this, goal, step.mode, input);
      if (cycle === recursion?.cycle) return recursion.call(plan, position, goal, input);
      return invokeRecursive(this, this.fixpoints, goal, cycle, step.mode, input);
    }
    const source = execution.inputs[goal.input];
    if (goal.kind === "input" || !(source instanceof Db)) return joinTable(execution, goal, input);
    if (!hasFixedAttribute(goal)) return matchAnyAttribute(execution, step, goal, source, input);
    return matchIndex(execution, step, goal, source, fixedIndex(execution, source, goal), input);
  }
}

export function* distinctRelation(execution: Execution, relation: Relation, slots: readonly Slot[]): Task<Relation> {
  if (relation.size <= 1) return relation;
  const { size, columns } = yield* distinctRows(execution.budget, {
    size: relation.size,
    columns: columnsAt(relation, slots),
  });
  return relationOf(size, slots, columns);
}

function* joinTable(execution: Execution, goal: InputGoal | PatternGoal, input: Relation): Task<Matches> {
  const table =
    execution.tables?.get(goal) ??
    (yield* goal.kind === "input" ? inputTable(execution, goal) : collectionTable(execution, goal));
  return yield* table.join(execution.budget, input);
}
