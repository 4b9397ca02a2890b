import { z } from "zod";
import { nextLinkShape, pageParameters } from "../../http/paging.ts";
import { INTERVALS, SCALES } from "../../stats/index.ts";
import { integerParameter, numberParameter } from "../../support/numbers.ts";
import { FIELD_TYPES } from "./declaration.ts";

const count = z.number().int();
/** Items with commas between them. A repeated parameter adds to them. */
export const commaList = (description: string): z.ZodOptional<z.ZodType<string>> =>
  z
    .array(z.string())
    .transform((texts) => texts.filter((text) => text !== "").join(","))
    .optional()
    .describe(description);
const datalog = z.string().describe("The Datalog query that fed this answer, as EDN that runs without inputs");
const filter = z.string().describe("The query string that selects these members from the resource's list");
const search = z.string().optional().describe("Words to search for in the text fields");
const timeZone = z.string().optional().describe("The zone that instants are read in, such as Europe/Oslo; else UTC");

/** Parameters besides these are filters. */
export const listParameters = z.object({
  q: search,
  "order-by": commaList("`field:asc` or `field:desc` (the default), several with commas"),
  ...pageParameters.shape,
  fields: commaList("The fields to give, with commas"),
  facets: commaList("The fields to count values of, with commas"),
  "facet-limit": integerParameter(0).optional().describe("Values in each facet, commonest first; 50 unless given"),
  expand: commaList("The references to give as whole members in place of their keys, with commas"),
  "time-zone": timeZone,
});

/**
 * The parameters that give way to a field of the same name, which they would otherwise take the filter from. They are
 * then written with the prefix `with.`.
 */
export const YIELDING_PARAMETERS: readonly string[] = ["expand", "time-zone"];

const facetShape = z.object({
  label: z.string(),
  values: z.array(
    z.object({
      value: z.union([z.string(), z.number(), z.boolean()]),
      label: z.string(),
      count: count.describe("Members with this value under all the filters"),
      available: count.describe("The same under the other fields' filters alone, for cross-filtering"),
      selected: z.boolean().describe("Whether a filter names this value"),
      filter,
    }),
  ),
  distinct: count.describe("How many values there are, listed or not"),
  missing: count.describe("Members without a value, under all the filters"),
  query: datalog,
});

export const itemShape = z.record(z.string(), z.unknown()).describe("A member, keyed by field");

export const listShape = z.object({
  items: z.array(itemShape),
  total: count.describe("Members that pass the filters, on all pages"),
  next: nextLinkShape,
  facets: z.record(z.string(), facetShape).optional(),
  query: datalog,
});

const plainFieldShape = z.object({
  name: z.string(),
  parameter: z.string().describe("The query parameter that filters by this field"),
  attribute: z.string(),
  label: z.string(),
  description: z.string().optional(),
  type: z.enum(FIELD_TYPES),
  unit: z.string().optional(),
  places: count.optional().describe("Of a decimal field: the most decimal places that any of its values has"),
  many: z.boolean(),
  derived: z.boolean().describe("Reached through parts, and given only if `fields` asks"),
  writable: z.boolean(),
  resource: z.string().optional().describe("The resource that the values belong to"),
});

export const resourceShape = z.object({
  name: z.string(),
  singular: z.string(),
  description: z.string().optional(),
  path: z.string(),
  key: z.string().describe("The field that names a member in paths"),
  total: count,
  writable: z.boolean(),
  fields: z.array(plainFieldShape.extend({ parts: z.array(plainFieldShape).optional() })),
  links: z.array(z.object({ name: z.string(), resource: z.string() })).describe("Lists nested under a member"),
});

export const MOST_SERIES = 200;
const MEASURES = ["count", "percentile-rank", "percentile"] as const;

/** Parameters besides these are filters. */
export const histogramParameters = z.object({
  attribute: z.string().min(1).describe("An attribute, or a field of the resource"),
  resource: z.string().optional().describe("Whose members to count; found from the attribute unless given"),
  q: search,
  interval: z.enum(INTERVALS).optional().describe("The width of a bin of time"),
  "time-zone": timeZone,
  bins: integerParameter(1).optional().describe("About how many bins of numbers; at most how many categories"),
  scale: z.enum(SCALES).optional().describe("`robust` (the default) gives outliers end bins"),
  from: z.string().optional().describe("Where the axis starts: a number, or a date such as 1960 or 1963-09"),
  to: z.string().optional().describe("Where the axis ends, inclusive"),
  axis: z.enum(["selection", "all"]).optional().describe("`all` keeps the bins the same under any filter"),
  "split-by": z.string().optional().describe("A field whose values are the series"),
  series: commaList("The values to split by, with commas; else the commonest"),
  "series-limit": integerParameter(1, MOST_SERIES).optional().describe("How many series; 8 unless given"),
  measure: z.enum(MEASURES).optional().describe("`percentile-rank` ranks each series' count among the series"),
  of: z.string().optional().describe("The numeric field that `measure=percentile` reads"),
  percentile: numberParameter(0, 100).optional().describe("From 0 to 100; the median unless given"),
});

const measured = z.number().nullable().describe("The measure; null where there is nothing to measure");

export const histogramShape = z.object({
  resource: z.string().nullable(),
  attribute: z.string(),
  label: z.string(),
  unit: z.string().optional(),
  kind: z.enum(["number", "time", "category"]),
  interval: z.enum(INTERVALS).optional(),
  scale: z.enum(SCALES).optional(),
  measure: z.enum(MEASURES),
  bins: z.array(
    z.object({
      key: z.string(),
      label: z.string(),
      from: z.number().optional().describe("Inclusive; time is in epoch milliseconds. Absent in an underflow bin"),
      to: z.number().optional().describe("Exclusive. Absent in an overflow bin"),
      outlier: z.enum(["below", "above"]).optional(),
      count,
      value: measured.optional(),
      filter,
    }),
  ),
  series: z
    .array(
      z.object({
        key: z.string(),
        label: z.string(),
        total: count,
        counts: z.array(count).describe("One for each bin"),
        values: z.array(measured).optional().describe("One for each bin, unless the measure is the count"),
        filter,
      }),
    )
    .optional(),
  total: count.describe("Members that pass the filters"),
  missing: count.describe("Those of them without a value"),
  outside: count.describe("Those of them whose values are in no bin: out of range, or of a category not listed"),
  query: datalog,
});

const author = {
  user: z.string().optional().describe("The subject of the writer's token or session"),
  "user-name": z.string().optional().describe("The writer's verified e-mail address, or else their name"),
};

export const transactionShape = z.object({
  "tx-id": count,
  "tx-time": z.string(),
  origin: z.discriminatedUnion("kind", [
    z.object({
      kind: z.literal("files"),
      files: z.array(z.object({ name: z.string(), sha256: z.string() })),
      ...author,
    }),
    z.object({ kind: z.literal("route"), route: z.string(), ...author }),
    z.object({ kind: z.literal("program"), name: z.string() }),
  ]),
  committed: z.boolean(),
});

export const revisionShape = transactionShape.omit({ committed: true }).extend({
  "valid-time": z.string().describe("When the change takes effect"),
  action: z.enum(["created", "changed", "deleted"]),
  changes: z.array(
    z.object({
      field: z.string(),
      label: z.string(),
      before: z.unknown().optional().describe("Of a field with one value; absent if it had none"),
      after: z.unknown().optional(),
      removed: z.array(z.unknown()).optional().describe("Of a field with many; a changed part is in both lists"),
      added: z.array(z.unknown()).optional(),
    }),
  ),
});

export type Transaction = z.output<typeof transactionShape>;
export type Revision = z.output<typeof revisionShape>;
export type ListParameters = z.output<typeof listParameters>;
export type ListResponse = z.output<typeof listShape>;
export type Facet = z.output<typeof facetShape>;
export type ResourceDescription = z.output<typeof resourceShape>;
export type FieldDescription = ResourceDescription["fields"][number];
export type HistogramParameters = z.output<typeof histogramParameters>;
export type Histogram = z.output<typeof histogramShape>;
