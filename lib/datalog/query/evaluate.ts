import type { Edn } from "../../edn/index.ts";
import type { Task } from "../../support/task.ts";
import { Db } from "../db.ts";
import type { Slot } from "./check/program.ts";
import { collectorFor, type ResultSink } from "./finish/collector.ts";
import { Groups } from "./finish/group.ts";
import { indexedCounts } from "./finish/indexed-counts.ts";
import { finishRows, pageOf, shapeRows } from "./finish/rows.ts";
import { plannerFor } from "./plan/cache.ts";
import { isConstantRelation } from "./plan/estimates.ts";
import { ignoresRepeats } from "./plan/needs.ts";
import type { Plan } from "./plan/plan.ts";
import { type Batch, UNIT } from "./run/batch.ts";
import { countGoal } from "./run/counts.ts";
import { Distinct, DistinctSink } from "./run/distinct.ts";
import type { Execution } from "./run/execution.ts";
import type { Sink } from "./run/operator.ts";
import { storeTable, tryStoreTable } from "./run/operators/table.ts";
import { Pipeline } from "./run/pipeline.ts";
import { Operators } from "./run/runner.ts";
import { checkSource, sortsQuickly } from "./run/sources.ts";

export interface QueryOutput {
  readonly rows: Edn[][];
  readonly result: unknown;
}

/** Plans a query or a subquery, runs its main body into a sink, and makes the result from that. */
export function* evaluate(execution: Execution): Task<QueryOutput> {
  const { program, inputs, budget } = execution;
  const { body, patterns, groupBy } = program;
  for (const goal of patterns) checkSource(execution, goal);
  for (const goal of body.goals) {
    if (goal.kind === "input") yield* storeTable(execution, goal);
    else if (isConstantRelation(goal)) yield* tryStoreTable(execution, goal);
  }
  for (const goal of patterns) if (!(inputs[goal.input] instanceof Db)) yield* tryStoreTable(execution, goal);

  const page = pageOf(execution);
  const counted = groupBy && !execution.context.profile && indexedCounts(execution);
  if (counted)
    return yield* output(
      execution,
      yield* finishRows(execution, yield* Groups.ofCounts(execution, groupBy, counted), page),
    );
  const planner = plannerFor(program, budget, (goal, rangeBounds) => countGoal(execution, goal, rangeBounds));
  const plan = planner.planQuery(page.end, (goal) => sortsQuickly(execution, goal));
  const results: ResultSink = groupBy ? new Groups(execution, groupBy) : collectorFor(execution, page.end);
  const { profile } = execution.context;
  const meter = profile && new Meter(results);
  const distinct = distinctSink(execution, plan, meter ?? results, results.slots);
  const outerMeter = profile && new Meter(distinct ?? meter ?? results);
  yield* new Pipeline(new Operators(execution, planner), plan, outerMeter ?? distinct ?? results).run(UNIT);

  if (meter && outerMeter && distinct && outerMeter.rows > 1) {
    const names = plan.outputs.map((slot) => body.names[slot]).join(" ");
    profile.start("distinct", "distinct", names).add(outerMeter.rows, meter.rows, outerMeter.timeMs - meter.timeMs);
  }
  return yield* output(execution, yield* finishRows(execution, results, page, meter));
}

function* output(execution: Execution, rows: Edn[][]): Task<QueryOutput> {
  const { query } = execution.program;
  return { rows, result: query.shape === "relation" && !query.keys ? rows : yield* shapeRows(execution, rows) };
}

/** Undefined if no row can come twice, or if it would not matter. */
function distinctSink(execution: Execution, plan: Plan, next: Sink, read: readonly Slot[]): Sink | undefined {
  // What the plan has proved does not hold with lookup refs or idents, as two of them can name one entity.
  const isProved = !execution.entityNames;
  if ((plan.distinct && isProved) || ignoresRepeats(execution.program)) return undefined;
  const { outputs, key, clusteredBy } = plan;
  return new DistinctSink(new Distinct(execution, isProved ? key : outputs, read, { clusteredBy }), next);
}

/** Counts the rows that reach a sink and the time that it takes, for `explain`. */
class Meter implements Sink {
  rows = 0;
  timeMs = 0;
  private readonly sink: Sink;

  constructor(sink: Sink) {
    this.sink = sink;
  }

  get isFull(): boolean | undefined {
    return this.sink.isFull;
  }

  get hasPage(): boolean | undefined {
    return this.sink.hasPage;
  }

  *add(batch: Batch): Task<void> {
    const start = performance.now();
    yield* this.sink.add(batch);
    this.rows += batch.size;
    this.timeMs += performance.now() - start;
  }
}
