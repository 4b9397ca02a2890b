// Runs a plan with batches of rows flowing through it, depth first, so that no step holds all of its rows.
//
//   [?a :follows ?b] [?b :follows ?c]  →  count
//
//   the scan yields 2,048 edges
//     the join opens on them, and yields 2,048 paths    the sink counts them
//     the join yields the next 2,048                    the sink counts them
//     …
//   the scan yields its next 2,048 edges

import type { Task } from "../../../support/task.ts";
import type { Goal } from "../check/program.ts";
import { isRowError } from "../diagnostics.ts";
import { describeStep, type Plan, type Step } from "../plan/plan.ts";
import type { Batch, Matches } from "./batch.ts";
import { Distinct, DistinctSink } from "./distinct.ts";
import { extend } from "./extend.ts";
import type { Flow, Operator, Recursion, Runner, Sink, Stream } from "./operator.ts";
import type { Profile } from "./profile.ts";

/** The fixed work that each batch is charged to the budget, whatever its number of rows. */
const BATCH_OVERHEAD = 128;
const NO_GOALS: readonly Goal[] = [];

/** A step, and how far it has got with its present input. */
interface Stage {
  readonly step: Step;
  readonly operator: Operator;
  readonly distinct: Distinct | undefined;
  readonly profile: Profile | undefined;
  input: Batch | undefined;
  matches: Iterator<Matches> | undefined;
  /** The top of the buffers once the operator had opened. */
  top: number;
  /** Takes the batches on which the operator fails. */
  detour?: Pipeline;
  /** The last run whose estimate the profile has had. */
  estimatedRun: number;
}

export class Pipeline implements Flow {
  readonly sink: Sink;
  readonly recursion: Recursion | undefined;
  private readonly runner: Runner;
  private readonly plan: Plan;
  /** The goals that have failed on the rows that enter, if this is a detour. */
  private readonly failed: readonly Goal[];
  /** Each is made when rows first reach it. */
  private readonly stages: Stage[] = [];
  private runs = 0;

  constructor(runner: Runner, plan: Plan, sink: Sink, recursion?: Recursion, failed = NO_GOALS) {
    this.runner = runner;
    this.plan = plan;
    this.sink = sink;
    this.recursion = recursion;
    this.failed = failed;
  }

  /** Sends one batch through the steps and into the sink. */
  run(input: Batch): Task<void> {
    // Outside a recursion the next run may use the same call numbers for other calls, so its rows are no repeats.
    if (!this.recursion) for (const { distinct } of this.stages) distinct?.clear();
    return this.drive(0, -1, input, input.size);
  }

  resume(position: number, rows: Batch, stream: Stream): Task<void> {
    this.begin(this.stages[position], rows, stream);
    return this.drive(position, position, undefined, 1);
  }

  /** `level` is the deepest stage that has an open stream, and `batch` is what it last gave. */
  private *drive(first: number, level: number, batch: Batch | undefined, entering: number): Task<void> {
    const { execution } = this.runner;
    const { budget, buffers, context } = execution;
    const { top } = buffers;
    const outer = context.profile;
    const run = ++this.runs;
    for (;;) {
      if (batch && batch.size > 0 && level + 1 === this.plan.steps.length) {
        yield* this.sink.add(batch);
        if (this.sink.isFull) break;
      } else if (batch && batch.size > 0) {
        const stage = this.stages[level + 1] ?? this.addStage();
        if (stage.profile && stage.estimatedRun < run) this.estimate(stage, first, level + 1, entering);
        context.profile = stage.profile?.begin();
        try {
          this.begin(stage, batch, yield* stage.operator.open(batch));
          stage.profile?.stop(0, 0);
          level++;
        } catch (error) {
          context.profile = outer;
          yield* this.detour(level + 1, error).run(batch);
        } finally {
          context.profile = outer;
        }
      }
      if (level < first) break;

      const { step, input, matches, distinct, profile, top: opened } = this.stages[level];
      buffers.top = opened;
      profile?.begin();
      const next = matches?.next();
      batch = input && next && !next.done ? extend(execution, input, next.value, step.keep) : undefined;
      if (!batch) level--;
      else if (distinct && batch.size > 0) batch = yield* distinct.filter(batch);
      profile?.stop(0, batch?.size ?? 0);
      const rows = batch ? batch.size * (1 + step.keep.length) : Math.min(input?.size ?? 0, buffers.rows);
      if (budget.shouldYield(BATCH_OVERHEAD + rows)) yield;
    }
    buffers.top = top;
  }

  private begin(stage: Stage, input: Batch, stream: Stream): void {
    stage.input = input;
    stage.matches = stream[Symbol.iterator]();
    stage.top = this.runner.execution.buffers.top;
  }

  private addStage(): Stage {
    const { runner, stages } = this;
    const step = this.plan.steps[stages.length];
    const stage: Stage = {
      step,
      operator: runner.operatorFor(step, this, stages.length),
      distinct: step.distinctOn && new Distinct(runner.execution, step.distinctOn, step.keep, { mayForget: true }),
      profile: runner.execution.context.profile?.start(step, ...describeStep(step)),
      input: undefined,
      matches: undefined,
      top: 0,
      estimatedRun: 0,
    };
    stages.push(stage);
    return stage;
  }

  private estimate(stage: Stage, first: number, position: number, entering: number): void {
    const steps = this.plan.steps.slice(first, position + 1);
    stage.estimatedRun = this.runs;
    stage.profile?.add(
      steps.reduce((rows, { fanOut }) => rows * fanOut, entering),
      0,
      0,
    );
  }

  /**
   * If a function throws for some row, the batch goes through the other goals first, as they may remove that row. So
   * `[(not= ?n 0)]` protects `[(quot 10 ?n) ?x]` in whichever order the two are written.
   */
  private detour(position: number, error: unknown): Pipeline {
    if (!isRowError(error)) throw error;
    const { runner, plan, recursion } = this;
    const stage = this.stages[position];
    if (!stage.detour) {
      const failed = [...(position === 0 ? this.failed : NO_GOALS), stage.step.goal];
      const other = runner.planner.postpone(plan, position, failed);
      if (!other) throw error;
      // The sink counts on the proof that this plan's rows are distinct, which does not cover the other plan.
      const distinct = plan.distinct && new Distinct(runner.execution, plan.outputs, plan.outputs);
      const sink = distinct ? new DistinctSink(distinct, this.sink) : this.sink;
      stage.detour = new Pipeline(runner, other, sink, recursion, failed);
    }
    if (plan.distinct && stage.detour.sink instanceof DistinctSink) stage.detour.sink.distinct.clear();
    return stage.detour;
  }
}
