import { type Aggregate, BUILT_IN_AGGREGATES } from "../../../datalog/query/front-end.ts";

/** In XTDB these aggregates ignore repeated values, so `(min 2 x)` never gives one value twice. */
const OVER_DISTINCT_VALUES = ["min", "max", "sample"];

function ofDistinct(aggregate: Aggregate): Aggregate {
  return { ...aggregate, reduce: (values, ...rest) => aggregate.reduce([...new Set(values)], ...rest) };
}

export const AGGREGATES: ReadonlyMap<string, Aggregate> = new Map(
  Array.from(BUILT_IN_AGGREGATES, ([name, aggregate]) => [
    name,
    OVER_DISTINCT_VALUES.includes(name) ? ofDistinct(aggregate) : aggregate,
  ]),
);
