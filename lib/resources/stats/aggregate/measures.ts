import type { Edn, Sym } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { isStatistic, percentOf, splitTerm, type Statistic, STATISTICS } from "../../model/aggregate-syntax.ts";
import { comparable, fieldNamed, type Resource } from "../../model/catalog.ts";
import { type Field, isNumeric } from "../../model/field.ts";
import { termList } from "../../model/filter-syntax.ts";
import { call, MEMBER } from "../../read/clauses.ts";
import { invalidAggregate } from "./groups.ts";

/** One term of `measure`. Only a count of members has no field. */
export interface Measure {
  /** Its name in the answer's items. */
  readonly key: string;
  readonly statistic: Statistic;
  readonly field?: Field;
}

export const COUNT: Measure = { key: "count", statistic: "count" };

const OF_ANY_VALUES: readonly Statistic[] = ["count", "distinct", "min", "max"];
const ZERO_IF_EMPTY: readonly Statistic[] = ["count", "distinct", "sum"];
const AGGREGATES = new Map<Statistic, string>([
  ["mean", "avg"],
  ["distinct", "count-distinct"],
]);

export function parseMeasures(resource: Resource, text: string | undefined): Measure[] {
  const measures = termList(text).map((term) => parseMeasure(resource, term));
  return measures.length > 0 ? measures : [COUNT];
}

function parseMeasure(resource: Resource, key: string): Measure {
  if (key === COUNT.key) return COUNT;
  const [statistic, name] = splitTerm(key);
  if (!isStatistic(statistic)) {
    const all = `The measures are ${STATISTICS.join(", ")} and p0 to p100, as in sum:amount.`;
    const near =
      statistic === "avg" || statistic === "average" ? "Did you mean mean?" : didYouMean(statistic, STATISTICS);
    throw invalidAggregate(`There is no measure ${JSON.stringify(statistic)}.`, near ? `${near} ${all}` : all);
  }
  const field = name ? comparable(fieldNamed(resource, name)) : undefined;
  if (field && (isNumeric(field) || OF_ANY_VALUES.includes(statistic))) return { key, statistic, field };
  const numeric = resource.fields.filter(isNumeric).map((candidate) => candidate.name);
  throw invalidAggregate(
    field ? `The measure ${key} needs numbers, and ${field.name} has none.` : `The measure ${statistic} needs a field.`,
    numeric.length > 0
      ? `Write ${statistic}:${numeric.at(-1)}. The numeric fields are ${numeric.join(", ")}.`
      : undefined,
  );
}

/** The measure as an element of `:find`, where `value` is bound to the values of its field. */
export function aggregateCall({ statistic, field }: Measure, value: Sym): Edn {
  const percent = percentOf(statistic);
  if (percent !== undefined) return call("percentile", percent, value);
  if (statistic === "count" && field?.many) return call("count-distinct", MEMBER);
  if (statistic === "sum" && field?.type === "decimal") return call("decimal-sum", value);
  return call(AGGREGATES.get(statistic) ?? statistic, value);
}

/** The measure of no values. */
export const emptyValue = ({ statistic }: Measure): Edn => (ZERO_IF_EMPTY.includes(statistic) ? 0 : null);
