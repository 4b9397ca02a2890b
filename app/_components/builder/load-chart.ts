import { sum } from "d3";
import type { Aggregate } from "../../../lib/resources/model/aggregate-shapes.ts";
import { joinList, printFilterText } from "../../../lib/resources/model/filter-syntax.ts";
import { decimalSum } from "../../../lib/support/decimals.ts";
import { memberPage, memberTitle } from "../../_lib/members.ts";
import { filtersOn, listHref, narrowed, type Selection } from "../../_lib/selection.ts";
import { LARGE_PAGE, largePage, readAggregate, readWholeAggregate } from "../../_server/aggregates.ts";
import { read } from "../../_server/api.ts";
import type { Cell, ChartData, Dimension } from "./chart-data.ts";
import { cellOf, type DimensionRequest, loadDimension, type LoadedDimension, measuresFor } from "./load-dimension.ts";
import { inSentence, measureOf } from "./measure.ts";
import type { ChartQuestion, ChartType, Grouping } from "./question.ts";

type Sizes = DimensionRequest["sizes"];

const ALONG_AN_AXIS: Sizes = { categories: 20, bins: 24, usual: 60, most: 1500 };
/** There are as many colours for series. */
const AS_SERIES: Sizes = { ...ALONG_AN_AXIS, categories: 7 };

/** How finely each type of chart can divide its group, and its split. */
const SIZES: Readonly<Record<ChartType, readonly [group: Sizes, split: Sizes]>> = {
  bars: [ALONG_AN_AXIS, AS_SERIES],
  stacked: [ALONG_AN_AXIS, AS_SERIES],
  lines: [ALONG_AN_AXIS, AS_SERIES],
  heat: [
    { categories: 20, bins: 20, usual: 40, most: 400 },
    { categories: 12, bins: 16, usual: 30, most: 120 },
  ],
  scatter: [
    { ...ALONG_AN_AXIS, bins: 44 },
    { ...ALONG_AN_AXIS, bins: 22 },
  ],
  pivot: [
    { categories: 50, bins: 12, usual: 20, most: 400 },
    { categories: 12, bins: 8, usual: 8, most: 60 },
  ],
};

const REST_COLOUR = "color-mix(in srgb, var(--data-grey) 45%, transparent)";

function titleOf(
  { type, measure, group, split }: ChartQuestion,
  dimensions: readonly (Dimension | undefined)[],
): string {
  const [by, and] = [group, split].map(
    (each, at) => each && (dimensions[at]?.interval ?? inSentence(each.field.label)),
  );
  if (type === "scatter") return `${split?.field.label} against ${by}`;
  return `${measure.label} by ${by}${and ? ` and ${and}` : ""}`;
}

const sourceOf = ({ parameterized: { query, args } }: Aggregate): Pick<ChartData, "query" | "args"> => ({
  query,
  args: args === "[]" ? undefined : args,
});

/** Asks the routes for all that a chart shows. `categories` caps the group's categories, for a small chart. */
export async function loadChart(
  selection: Selection,
  question: ChartQuestion,
  categories?: number,
): Promise<ChartData> {
  const { type, measure, timeZone } = question;
  const load = (grouping: Grouping, sizes: Sizes): Promise<LoadedDimension> =>
    loadDimension({
      ...grouping,
      selection,
      measure,
      timeZone,
      sizes,
      ranked: !question.split,
      keepsUnknown: type === "pivot",
    });
  const [groupSizes, splitSizes] = SIZES[type];
  const [group, split, whole] = await Promise.all([
    load(question.group, { ...groupSizes, categories: categories ?? groupSizes.categories }),
    question.split && load(question.split, splitSizes),
    type === "pivot" ? readAggregate(selection, { measure: measuresFor(measure) }) : undefined,
  ]);
  const chart: ChartData = {
    type,
    title: titleOf(question, [group.dimension, split?.dimension]),
    measure,
    noun: selection.noun,
    listHref: listHref(selection),
    group: group.dimension,
    cells: [group.dimension.buckets.map(({ value, count }) => ({ value, count }))],
    total: whole && cellOf(measure, whole.items[0]),
    omissions: [...group.omissions, ...(split?.omissions ?? [])],
    ...sourceOf(group.source),
  };
  if (!split) return chart;
  const crossed = { ...chart, split: split.dimension, ...(await loadCells(selection, question, group, split)) };
  const isSparse = type === "scatter" && sum(crossed.cells.flat(), ({ count }) => count) <= LARGE_PAGE;
  const scatter = isSparse && (await loadPoints(selection, question, [group, split]));
  if (scatter) return { ...chart, ...scatter };
  const hasRest = type === "stacked" && split.restriction.length > 0;
  return hasRest ? withRest(crossed, split, filtersOn(selection, split.dimension.parameter)) : crossed;
}

const restricted = (selection: Selection, dimensions: readonly LoadedDimension[]): Selection =>
  dimensions.reduce(
    (before, { dimension, restriction }) => narrowed(before, dimension.parameter, restriction),
    selection,
  );

async function loadCells(
  selection: Selection,
  { measure, timeZone }: ChartQuestion,
  group: LoadedDimension,
  split: LoadedDimension,
): Promise<Pick<ChartData, "cells" | "query" | "args">> {
  const terms = { "group-by": [group.term, split.term], measure: measuresFor(measure), timeZone };
  // Only a category's restriction is needed, which keeps the answer small. That of a number would drop its unknowns.
  const source = await readWholeAggregate(
    restricted(
      selection,
      [group, split].filter(({ dimension }) => !dimension.axis),
    ),
    terms,
  );
  const items = new Map(source.items.map((item) => [JSON.stringify(source.groups.map(({ key }) => item[key])), item]));
  const cells = split.keys.map((row) =>
    group.keys.map((column) => cellOf(measure, items.get(JSON.stringify([column, row])))),
  );
  return { cells, ...sourceOf(source) };
}

/** Tops each stack up to its whole, with one series for all those that are not shown. */
function withRest(
  chart: ChartData,
  { dimension, keys, omissions }: LoadedDimension,
  kept: readonly string[],
): ChartData {
  const cells = chart.group.buckets.map((whole, at): Cell => {
    const shown = chart.cells.map((row) => row[at]);
    const value = decimalSum([whole.value ?? 0, ...shown.map((cell) => -(cell.value ?? 0))]);
    return { value, count: whole.count - sum(shown, ({ count }) => count) };
  });
  const rest = {
    label: "All others",
    colour: REST_COLOUR,
    filters: [...kept, ...keys.map((key) => printFilterText({ operator: "ne", operands: [String(key)] }))],
    value: decimalSum(cells.map(({ value }) => value ?? 0)),
    count: sum(cells, ({ count }) => count),
  };
  return {
    ...chart,
    omissions: chart.omissions.filter((omission) => !omissions.includes(omission)),
    split: { ...dimension, buckets: [...dimension.buckets, rest] },
    cells: [...chart.cells, cells],
  };
}

/** A point for each member, if they fit on one page of the list. Otherwise the plot is dense, and is drawn in bins. */
async function loadPoints(
  selection: Selection,
  { group, split = group }: ChartQuestion,
  dimensions: readonly LoadedDimension[],
): Promise<Pick<ChartData, "scatter" | "query" | "args"> | undefined> {
  const { resource } = selection;
  const fields = [group.field, split.field];
  const [x, y] = fields.map(({ name }) => name);
  const plotted = fields.reduce(
    (before, { parameter }) => narrowed(before, parameter, ["missing:false"]),
    restricted(selection, dimensions),
  );
  const query = { ...plotted.filters, fields: joinList([resource.key, x, y]), "order-by": `${x}:asc,${y}:asc` };
  const page = await largePage((limit) =>
    read("listMembers", { params: { resource: resource.name }, query: { ...query, limit } }),
  );
  if (page.next !== null) return undefined;
  const points = page.items.map((item) => {
    const key = String(item[resource.key]);
    return {
      label: memberTitle(resource, key),
      href: memberPage(resource, key),
      x: Number(item[x]),
      y: Number(item[y]),
    };
  });
  const [across, up] = fields.map((field) => ({ ...measureOf("max", field), label: field.label }));
  return { scatter: { points, x: across, y: up }, query: page.query, args: undefined };
}
