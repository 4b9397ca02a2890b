import type { Edn } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import { AVG, COUNT, SUM } from "../builtins/aggregates.ts";
import type { Program, Slot } from "../check/program.ts";
import { expressionParts } from "../check/variables.ts";
import { memoize } from "../memoize.ts";
import { type Batch, bySlot, type Rows } from "../run/batch.ts";
import { rowsAt } from "../run/columns.ts";
import type { Execution } from "../run/execution.ts";
import { RowList } from "../run/tables/row-list.ts";
import { TupleSet } from "../run/tables/tuple-set.ts";
import type { Aggregation } from "../tree.ts";
import { type Accumulator, type ParametersOf, Totals } from "./accumulator.ts";
import { accumulatorFor } from "./aggregates.ts";
import type { ResultSink } from "./collector.ts";
import type { ValueCounts } from "./indexed-counts.ts";

const isPlainSum = ({ aggregate }: Aggregation): boolean => aggregate === SUM || aggregate === AVG;

interface Layout {
  /** The aggregates other than `count`. The sum and the mean of one variable are twins, and share their totals. */
  readonly folded: readonly { readonly aggregation: Aggregation; readonly slot: Slot; readonly twin?: Aggregation }[];
  readonly parameterSlots: readonly Slot[];
  readonly slots: readonly Slot[];
}

const layoutOf = memoize(({ query, body, inputPositions, groupBy = [] }: Program): Layout => {
  const aggregations = query.find.flatMap(expressionParts).filter((part) => part.kind === "aggregate");
  const parameterSlots = aggregations
    .flatMap(({ parameters }) => parameters)
    .flatMap((one) => (one.kind === "variable" && !inputPositions.has(one.name) ? body.names.indexOf(one.name) : []));
  const folded = aggregations
    .filter(({ aggregate }) => aggregate !== COUNT)
    .map((aggregation) => {
      const { name } = aggregation.variable;
      const twin = aggregations.find(
        (other) => isPlainSum(aggregation) && isPlainSum(other) && other.variable.name === name,
      );
      return { aggregation, slot: body.names.indexOf(name), twin };
    });
  return { folded, parameterSlots, slots: [...groupBy, ...parameterSlots, ...folded.map(({ slot }) => slot)] };
});

/** The sink of a query with aggregates. It numbers the groups, and folds each batch into them as it comes. */
export class Groups implements ResultSink {
  readonly slots: readonly Slot[];
  private readonly execution: Execution;
  private readonly keySlots: readonly Slot[];
  private readonly keys: TupleSet;
  private readonly counts: Totals;
  /** The variables that are parameters of an aggregate, with their values in the first row of each group. */
  private readonly parameterSlots: readonly Slot[];
  private readonly parameters: RowList;
  private readonly accumulators = new Map<Aggregation, Accumulator>();
  private readonly running: Accumulator[] = [];

  constructor(execution: Execution, keySlots: readonly Slot[]) {
    const { folded, parameterSlots, slots } = layoutOf(execution.program);
    this.execution = execution;
    this.keySlots = keySlots;
    this.keys = new TupleSet(execution, keySlots.length, true);
    this.counts = new Totals(execution.budget);
    this.slots = slots;
    this.parameterSlots = parameterSlots;
    this.parameters = new RowList(execution.budget, parameterSlots.length);
    for (const { aggregation, slot, twin } of folded) {
      const shared = twin && this.accumulators.get(twin);
      const accumulator = shared ?? accumulatorFor(execution, aggregation, slot);
      this.accumulators.set(aggregation, accumulator);
      if (!shared) this.running.push(accumulator);
    }
  }

  /** The groups of a query that only counts, by one variable, when the counts are known already. */
  static *ofCounts(execution: Execution, keySlots: readonly Slot[], { ids, counts }: ValueCounts): Task<Groups> {
    const groups = new Groups(execution, keySlots);
    const [fresh, numbers] = [execution.buffers.ints(), execution.buffers.ints()];
    yield* groups.keys.add({ size: ids.length, columns: [ids] }, fresh, numbers);
    const totals = groups.counts.sized(ids.length);
    counts.forEach((count, at) => (totals[numbers[at]] = count));
    return groups;
  }

  get rows(): Rows {
    const columns = [...this.parameters.columns, ...this.keys.rows.columns];
    return { size: this.keys.size, columns: bySlot([...this.parameterSlots, ...this.keySlots], columns) };
  }

  /** A lone `min` or `max` has its answer with the first rows, if they come in its order. */
  get hasPage(): boolean {
    return this.keys.size > 0;
  }

  *add(batch: Batch): Task<void> {
    const { execution, keys } = this;
    const { buffers, budget } = execution;
    const [fresh, groups] = [buffers.ints(), buffers.ints()];
    const added = yield* keys.add(rowsAt(execution, batch, this.keySlots), fresh, groups);
    if (added > 0) this.parameters.appendListed(rowsAt(execution, batch, this.parameterSlots).columns, fresh, added);
    const counts = this.counts.sized(keys.size);
    if (keys.size === 1) counts[0] += batch.size;
    else countRows(groups, batch.size, counts);
    for (const accumulator of this.running) {
      yield* accumulator.add(batch, groups, keys.size) ?? [];
      if (budget.shouldYield(batch.size)) yield;
    }
  }

  /** The aggregate's value for each group. */
  *results(aggregation: Aggregation, parametersOf: ParametersOf): Task<ArrayLike<Edn>> {
    const { size } = this.keys;
    const counts = this.counts.sized(size).subarray(0, size);
    const task = this.accumulators.get(aggregation)?.finish(counts, aggregation, parametersOf);
    return task ? yield* task : counts;
  }
}

function countRows(groups: Int32Array, size: number, counts: Float64Array): void {
  for (let row = 0; row < size; row++) counts[groups[row]]++;
}
