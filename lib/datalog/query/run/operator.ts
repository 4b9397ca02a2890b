import type { Task } from "../../../support/task.ts";
import type { InvokeGoal } from "../check/program.ts";
import type { Step } from "../plan/plan.ts";
import type { Planner } from "../plan/planner.ts";
import type { Batch, Matches } from "./batch.ts";
import type { Execution } from "./execution.ts";

/**
 * The matches for one batch of input, at most a batch of them at a time. Making each must be brief; yield NO_MATCHES to
 * break up longer work. The buffers that are taken for one item are given back before the next is asked for.
 */
export type Stream = Iterable<Matches>;

/** Carries out one step of a plan. It lives as long as its pipeline, so it can remember what earlier batches asked. */
export interface Operator {
  /**
   * Does whatever may pause, or may fail because of a row, and returns the matches. The buffers that it takes last until
   * the stream ends.
   */
  open(input: Batch): Task<Stream>;
}

/** Where a pipeline's rows end up. */
export interface Sink {
  add(batch: Batch): Task<void>;
  /** Whether further rows could not change the answer. */
  readonly isFull?: boolean;
  /** Whether that is so of rows that sort after all that it has had. */
  readonly hasPage?: boolean;
}

/** What an operator may know of the pipeline that it stands in. */
export interface Flow {
  readonly sink: Sink;
  readonly recursion: Recursion | undefined;
  /** Sends on matches that the step at `position` has found, after `open`, for rows that it kept. */
  resume(position: number, rows: Batch, stream: Stream): Task<void>;
}

/** Takes over the calls that a recursive body makes to the definitions of its own cycle, which would never end. */
export interface Recursion {
  /** Undefined for a call that leaves the cycle. */
  operatorFor(step: Step, goal: InvokeGoal, flow: Flow, position: number): Operator | undefined;
}

/** Makes operators. Those for `or`, `not` and rules use it in turn, for the pipelines of their own bodies. */
export interface Runner {
  readonly execution: Execution;
  readonly planner: Planner;
  operatorFor(step: Step, flow: Flow, position: number): Operator;
}
