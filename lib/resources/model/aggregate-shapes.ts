import { z } from "zod";
import { nextLinkShape, pageParameters } from "../../http/paging.ts";
import { INTERVALS } from "../../stats/index.ts";
import { MOST_GROUPS } from "./aggregate-syntax.ts";
import { commaList, listParameters } from "./shapes.ts";

/** Parameters besides these are filters. */
export const aggregateParameters = z.object({
  resource: z.string().min(1).describe("Whose members to measure"),
  "group-by": commaList(
    `Up to ${MOST_GROUPS} fields, with commas. A time takes an interval (\`placed:month\`), and a number the width of ` +
      `a bin (\`amount:50\`). The intervals are ${INTERVALS.join(", ")}`,
  ),
  measure: commaList(
    "`count` (the default), and `sum`, `mean`, `min`, `max`, `median`, `p90` (any percentile), `distinct` or " +
      "`count`, each with `:field`; several with commas",
  ),
  "order-by": commaList("A group or a measure, with `:asc` or `:desc` (the default); else the order of the groups"),
  ...listParameters.pick({ q: true, "time-zone": true }).shape,
  ...pageParameters.shape,
});

export const aggregateShape = z.object({
  items: z
    .array(z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])))
    .describe("Each has a value for every group, null if its members have none, and one for every measure"),
  total: z.int().describe("The items on all pages"),
  next: nextLinkShape,
  groups: z.array(
    z.object({
      key: z.string().describe("The group's name in the items"),
      parameter: z.string().describe("The list's query parameter that selects a group's members"),
      interval: z.enum(INTERVALS).optional(),
      width: z.number().optional(),
    }),
  ),
  query: z.string().describe("The Datalog query that fed the first measure, as EDN that runs without inputs"),
  queries: z.array(z.string()).describe("All of them. A field with missing or several values has a query of its own"),
  parameterized: z
    .object({ query: z.string(), args: z.string().describe("The EDN text of a vector") })
    .describe("`query` with the filters' values as inputs, which is a body for `POST /query/q`"),
});

export type AggregateParameters = z.output<typeof aggregateParameters>;
export type Aggregate = z.output<typeof aggregateShape>;
