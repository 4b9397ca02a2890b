import type { Edn } from "../../../edn/index.ts";
import type { PageRange } from "../../../http/paging.ts";
import { leastOf } from "../../../stats/index.ts";
import { UTC } from "../../../support/time-zones.ts";
import type { Aggregate, AggregateParameters } from "../../model/aggregate-shapes.ts";
import { parameterOf } from "../../read/filters.ts";
import { parameterizedQuery, querySelectionAsync, type Selection } from "../../read/selection.ts";
import { groupValue, parseGroups } from "./groups.ts";
import { parseMeasures } from "./measures.ts";
import { queriesFor } from "./queries.ts";
import { type AggregateLimits, type Columns, joined, rowOrder, withoutGaps } from "./rows.ts";

export interface AggregateTable extends Columns {
  /** A page of rows, each with a value for every group and then for every measure. */
  readonly rows: Edn[][];
  readonly total: number;
  readonly about: Pick<Aggregate, "groups" | "query" | "queries" | "parameterized">;
}

/** Measures the selected members, group by group. */
export async function aggregateOf(
  selection: Selection,
  parameters: AggregateParameters,
  { offset, limit }: PageRange,
  limits: AggregateLimits,
): Promise<AggregateTable> {
  const { resource, zone = UTC } = selection;
  const measures = parseMeasures(resource, parameters.measure);
  // A column may well be called "count".
  const groups = parseGroups(resource, parameters["group-by"], zone).map((group) =>
    measures.some(({ key }) => key === group.key) ? { ...group, key: `group:${group.key}` } : group,
  );
  const columns = { groups, measures };
  const order = rowOrder(columns, parameters["order-by"]);

  const queries = queriesFor(selection, groups, measures);
  const answers = [];
  for (const query of queries) answers.push({ ...query, ...(await querySelectionAsync(selection, query.build)) });
  const rows = withoutGaps(columns, joined(columns, answers), limits);
  return {
    ...columns,
    total: rows.length,
    rows: leastOf(rows, offset + limit, order)
      .slice(offset)
      .map((row) => row.map((value, at) => (at < groups.length ? groupValue(groups[at], value) : value))),
    about: {
      groups: groups.map(({ key, field, interval, width }) => ({
        key,
        parameter: parameterOf(field),
        interval,
        width,
      })),
      query: answers[0].text,
      queries: answers.map(({ text }) => text),
      parameterized: parameterizedQuery(selection, queries[0].build),
    },
  };
}
