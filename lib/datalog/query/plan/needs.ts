// What the `:find` and `:order-by` of a query need of the rows of its main body.

import { COUNT_DISTINCT, MAX, MIN } from "../builtins/aggregates.ts";
import type { Program, Slot } from "../check/program.ts";
import type { Aggregation, Expression } from "../tree.ts";

export type Direction = "asc" | "desc";

const isExtreme = ({ aggregate, parameters }: Aggregation): boolean =>
  (aggregate === MIN || aggregate === MAX) && parameters.length === 0;

function mindsRepeats(element: Expression): boolean {
  if (element.kind === "apply") return element.args.some(mindsRepeats);
  return element.kind === "aggregate" && element.aggregate !== COUNT_DISTINCT && !isExtreme(element);
}

/** Whether the query aggregates, and only in ways that a repeated row cannot change. */
export function ignoresRepeats({ query, groupBy }: Program): boolean {
  return groupBy !== undefined && !query.find.some(mindsRepeats);
}

/** If the answer lies at one end of a variable's values, as it does for an order or for a lone `max`: which end. */
export function leadingOrder({ query, body, groupBy }: Program): { slot: Slot; direction: Direction } | undefined {
  const { find, orderBy } = query;
  if (groupBy) {
    const [only] = find;
    if (find.length > 1 || only.kind !== "aggregate" || !isExtreme(only)) return undefined;
    return { slot: body.names.indexOf(only.variable.name), direction: only.aggregate === MAX ? "desc" : "asc" };
  }
  const first = orderBy.length > 0 ? find[orderBy[0].column] : undefined;
  if (first?.kind !== "variable" || !body.names.includes(first.name)) return undefined;
  return { slot: body.names.indexOf(first.name), direction: orderBy[0].descending ? "desc" : "asc" };
}
