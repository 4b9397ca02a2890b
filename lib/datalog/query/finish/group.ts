import type { Edn } from "../../../edn/index.ts";
import type { Slot } from "../check/program.ts";
import { expressionParts } from "../check/variables.ts";
import type { Task } from "../limits.ts";
import { type Batch, bySlot, type Rows } from "../run/batch.ts";
import { rowsAt } from "../run/columns.ts";
import type { Execution } from "../run/execution.ts";
import { RowList } from "../run/tables/row-list.ts";
import { TupleSet } from "../run/tables/tuple-set.ts";
import type { Aggregation } from "../tree.ts";
import { type Accumulator, accumulatorFor, type ParametersOf, Totals } from "./accumulators.ts";
import type { ResultSink } from "./collector.ts";

/** The sink of a query with aggregates. It numbers the groups, and folds each batch into them as it comes. */
export class Groups implements ResultSink {
  private readonly execution: Execution;
  private readonly slots: readonly Slot[];
  private readonly keys: TupleSet;
  private readonly counts: Totals;
  /** The variables that are parameters of an aggregate, with their values in the first row of each group. */
  private readonly parameterSlots: readonly Slot[];
  private readonly parameters: RowList;
  private readonly accumulators = new Map<Aggregation, Accumulator>();

  constructor(execution: Execution, slots: readonly Slot[]) {
    const { query, body, inputPositions } = execution.program;
    const aggregations = query.find.flatMap(expressionParts).filter((part) => part.kind === "aggregate");
    this.execution = execution;
    this.slots = slots;
    this.keys = new TupleSet(execution, slots.length, true);
    this.counts = new Totals(execution.budget);
    this.parameterSlots = aggregations
      .flatMap(({ parameters }) => parameters)
      .flatMap((one) => (one.kind === "variable" && !inputPositions.has(one.name) ? body.names.indexOf(one.name) : []));
    this.parameters = new RowList(execution.budget, this.parameterSlots.length);
    for (const aggregation of aggregations) {
      const slot = body.names.indexOf(aggregation.variable.name);
      this.accumulators.set(aggregation, accumulatorFor(execution, aggregation, slot));
    }
  }

  get rows(): Rows {
    const columns = [...this.parameters.columns, ...this.keys.rows.columns];
    return { size: this.keys.size, columns: bySlot([...this.parameterSlots, ...this.slots], columns) };
  }

  /** A lone `min` or `max` has its answer with the first rows, if they come in its order. */
  get hasPage(): boolean {
    return this.keys.size > 0;
  }

  *add(batch: Batch): Task<void> {
    const { execution, keys } = this;
    const { buffers, budget } = execution;
    const [fresh, groups] = [buffers.ints(), buffers.ints()];
    const added = yield* keys.add(rowsAt(execution, batch, this.slots), fresh, groups);
    if (added > 0) this.parameters.appendListed(rowsAt(execution, batch, this.parameterSlots).columns, fresh, added);
    const counts = this.counts.sized(keys.size);
    if (keys.size === 1) counts[0] += batch.size;
    else countRows(groups, batch.size, counts);
    for (const accumulator of this.accumulators.values()) {
      yield* accumulator.add(batch, groups, keys.size) ?? [];
      if (budget.shouldYield(batch.size)) yield;
    }
  }

  /** The aggregate's value for each group. */
  *results(aggregation: Aggregation, parametersOf: ParametersOf): Task<ArrayLike<Edn>> {
    const { size } = this.keys;
    const counts = this.counts.sized(size).subarray(0, size);
    const task = this.accumulators.get(aggregation)?.finish?.(counts, parametersOf);
    return task ? yield* task : counts;
  }
}

function countRows(groups: Int32Array, size: number, counts: Float64Array): void {
  for (let row = 0; row < size; row++) counts[groups[row]]++;
}
