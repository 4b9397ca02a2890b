// Finds the buckets that a field divides the selected members into, each with its measure.

import { range, sum } from "d3";
import type { Aggregate } from "../../../lib/resources/model/aggregate-shapes.ts";
import { type Interval, parseTime, periodName } from "../../../lib/stats/periods.ts";
import { multipleOf } from "../../../lib/support/decimals.ts";
import { findTimeZone, UTC } from "../../../lib/support/time-zones.ts";
import { colourOf, hasFixedColours, OTHER_COLOUR, seriesColour } from "../../_lib/colours.ts";
import { filterText, labelWithUnit, rangeWithUnit, valueText } from "../../_lib/field-text.ts";
import { countOf, formatFixed } from "../../_lib/format.ts";
import { equalTo, filtersOn, inAny, listHref, narrowed, type Selection } from "../../_lib/selection.ts";
import { readAggregate, readWholeAggregate } from "../../_server/aggregates.ts";
import { read } from "../../_server/api.ts";
import { edgeText, intervalsFor, numberTicks, periodOf, periodText, periodTicks } from "./axes.ts";
import type { Bucket, Cell, Dimension, Omission } from "./chart-data.ts";
import { inSentence, type Measure } from "./measure.ts";
import { type Grouping, kindOf } from "./question.ts";

type Item = Aggregate["items"][number];

export interface DimensionRequest extends Grouping {
  readonly selection: Selection;
  readonly measure: Measure;
  readonly timeZone?: string;
  /** The most categories, about how many bins of numbers, and the usual and the greatest number of periods. */
  readonly sizes: { readonly categories: number; readonly bins: number; readonly usual: number; readonly most: number };
  /** Whether categories are chosen by their measure even if it does not add up, as a mean does not. */
  readonly ranked: boolean;
  /** Whether the members without a value get a bucket at the end of an axis. */
  readonly keepsUnknown: boolean;
}

export interface LoadedDimension {
  readonly dimension: Dimension;
  /** The term of `group-by` that gives these buckets, and each bucket's value in its items. */
  readonly term: string;
  readonly keys: readonly Item[string][];
  /** Filters that keep out the members who are in no bucket. */
  readonly restriction: readonly string[];
  readonly omissions: readonly Omission[];
  readonly source: Aggregate;
}

export const cellOf = (measure: Measure, item: Item | undefined): Cell => {
  const value = item ? item[measure.term] : measure.additive || measure.statistic === "distinct" ? 0 : null;
  return { value: typeof value === "number" ? value : null, count: Number(item?.count ?? 0) };
};

export const measuresFor = ({ term }: Measure): string[] => [term, "count"];

const MORE_VALUES = { one: "more value", many: "more values" };
const UNKNOWN = { label: "Unknown", filters: ["missing:true"], colour: OTHER_COLOUR };

export function loadDimension(request: DimensionRequest): Promise<LoadedDimension> {
  return { category: loadCategories, time: loadPeriods, number: loadBins }[kindOf(request.field)](request);
}

async function loadCategories({
  selection,
  field,
  measure,
  sizes,
  ranked,
}: DimensionRequest): Promise<LoadedDimension> {
  const source = await readAggregate(selection, {
    "group-by": field.name,
    measure: measuresFor(measure),
    "order-by": ranked || measure.additive ? measure.term : "count",
    limit: sizes.categories + 1,
  });
  const [{ key }] = source.groups;
  const known = source.items.filter((item) => item[key] !== null);
  const isCut = source.total > sizes.categories + source.items.length - known.length;
  const items = isCut
    ? known.slice(0, sizes.categories)
    : [...known, ...source.items.filter((item) => item[key] === null)];
  // On a field with several values, the page's own filters are met by other values than the bucket's.
  const kept = field.many ? filtersOn(selection, field.parameter) : [];
  const buckets = items.map((item, rank): Bucket => {
    const text = String(item[key]);
    if (item[key] === null) return { ...UNKNOWN, ...cellOf(measure, item) };
    const colour = hasFixedColours(field.attribute) ? colourOf(field.attribute, text) : seriesColour(rank);
    return {
      label: valueText(field, item[key]),
      filters: [...new Set([...kept, equalTo(text)])],
      colour,
      category: text,
      ...cellOf(measure, item),
    };
  });
  return {
    dimension: { label: field.label, parameter: field.parameter, buckets },
    term: field.name,
    keys: items.map((item) => item[key]),
    restriction: isCut ? [inAny(items.map((item) => String(item[key])))] : [],
    omissions: isCut
      ? [{ text: `${countOf(source.total - items.length, MORE_VALUES)} of ${inSentence(field.label)}` }]
      : [],
    source,
  };
}

/** Gives the members without a value a last bucket, or a note. */
function withUnknown(
  loaded: LoadedDimension,
  { selection, field, measure, keepsUnknown }: DimensionRequest,
): LoadedDimension {
  const { dimension, source, keys, omissions } = loaded;
  const item = source.items.find((candidate) => candidate[source.groups[0].key] === null);
  if (!item) return loaded;
  const bucket = { ...UNKNOWN, ...cellOf(measure, item) };
  if (keepsUnknown)
    return { ...loaded, keys: [...keys, null], dimension: { ...dimension, buckets: [...dimension.buckets, bucket] } };
  const text = `${countOf(bucket.count, selection.noun)} with no ${inSentence(field.label)}`;
  return {
    ...loaded,
    omissions: [...omissions, { text, href: listHref(selection, { [dimension.parameter]: bucket.filters }) }],
  };
}

async function chooseInterval({
  selection,
  field,
  interval,
  sizes,
}: DimensionRequest): Promise<Pick<Dimension, "intervals"> & { interval: Interval }> {
  const measure = [`min:${field.name}`, `max:${field.name}`];
  const [ends] = (await readAggregate(selection, { measure })).items;
  const [first, last] = measure.map((term) => parseTime(String(ends[term]).padStart(4, "0"), UTC) ?? 0);
  const { intervals, fitting } = intervalsFor(field, [first, last], sizes);
  return { intervals, interval: intervals.find((each) => each === interval) ?? fitting };
}

async function loadPeriods(request: DimensionRequest): Promise<LoadedDimension> {
  const { selection, field, measure, timeZone } = request;
  const { interval, intervals } = await chooseInterval(request);
  const term = `${field.name}:${interval}`;
  const source = await readWholeAggregate(selection, { "group-by": term, measure: measuresFor(measure), timeZone });
  const [{ key, parameter }] = source.groups;
  const zone = (field.type === "instant" && timeZone && findTimeZone(timeZone)) || UTC;
  const periods = source.items.flatMap((item) => {
    const period = typeof item[key] === "string" && periodOf(item[key], interval, zone);
    return period ? [{ ...period, item }] : [];
  });
  const times = [...periods.map(({ from }) => from), ...periods.slice(-1).map(({ to }) => to)];
  const edges = times.map((time) => edgeText(time, interval, zone));
  const labels = periods.map(({ from }) => periodName(from, interval, zone).label);
  const buckets = periods.map(({ item }, bin): Bucket => {
    const own =
      zone === UTC
        ? [`during:${periodText(String(item[key]), interval)}`]
        : [`ge:${edges[bin]}`, `lt:${edges[bin + 1]}`];
    return { label: labels[bin], filters: [...filtersOn(selection, parameter), ...own], ...cellOf(measure, item) };
  });
  const axis = { isTime: true, parameter, labels, edges, ticks: periodTicks(times, labels, interval, zone) };
  const label = zone === UTC ? field.label : `${field.label} (${zone.name})`;
  const dimension = { label, parameter, buckets, axis, interval, intervals };
  return withUnknown(
    { dimension, term, keys: periods.map(({ item }) => item[key]), restriction: [], omissions: [], source },
    request,
  );
}

/** The bins that a histogram would have. It sets far outliers aside, which would squeeze the rest into one bin. */
async function chooseBins({
  selection,
  field,
  sizes,
}: DimensionRequest): Promise<{ width: number; low: number; high: number; top: number | undefined }> {
  const subject = { resource: selection.resource.name, attribute: field.name, bins: sizes.bins };
  const { bins } = await read("histogram", { query: { ...selection.filters, ...subject } });
  const { from = 0, to = 1 } = bins.find(({ outlier }) => !outlier) ?? {};
  const [below, above] = ["below", "above"].map((end) => bins.find(({ outlier }) => outlier === end));
  const width = Number((to - from).toPrecision(1));
  // Only the bin that ends a scale, as 90–100 ends a rating's, includes its upper edge.
  const top = bins.find(({ to, filter }) =>
    new URLSearchParams(filter).getAll(field.parameter).includes(`le:${to}`),
  )?.to;
  return { width, low: below?.to ?? -Infinity, high: above?.from ?? Infinity, top };
}

async function loadBins(request: DimensionRequest): Promise<LoadedDimension> {
  const { selection, field, measure } = request;
  const { parameter } = field;
  const { width, low, high, top } = await chooseBins(request);
  const term = `${field.name}:${width}`;
  const source = await readWholeAggregate(selection, { "group-by": term, measure: measuresFor(measure) });
  const items = new Map(source.items.map((item) => [item[source.groups[0].key], item]));
  const found = [...items.keys()].filter((start) => typeof start === "number");
  const starts = found.filter((start) => start >= low && start <= high);
  const [first, last] = [starts.at(0), starts.at(-1)].map((start) => Math.round((start ?? NaN) / width));
  const edges = range(first, last + 2).map((count) => multipleOf(width, count));
  const areWhole = field.type === "integer" && width === 1;
  const text = (edge: number): string => formatFixed(edge, Math.max(0, -Math.floor(Math.log10(width))));
  // An aggregate's bins leave out their upper edge, so the top of a scale would start a bin beyond the scale. That
  // value gets a bucket to itself instead.
  const onlyTop =
    top !== undefined && top === starts.at(-1) ? narrowed(selection, parameter, [String(top)]) : undefined;
  const atTop = onlyTop && cellOf(measure, (await readAggregate(onlyTop, { measure: measuresFor(measure) })).items[0]);
  const buckets = edges.slice(0, -1).map((from, bin): Bucket => {
    if (atTop && from === top)
      return { label: text(top), filters: [...filtersOn(selection, parameter), String(top)], ...atTop };
    const to = edges[bin + 1];
    return {
      label: rangeWithUnit(areWhole ? text(from) : `${text(from)}${from < 0 ? " to " : "–"}${text(to)}`, field.unit),
      filters: [...filtersOn(selection, parameter), ...(areWhole ? [String(from)] : [`ge:${from}`, `lt:${to}`])],
      ...cellOf(measure, items.get(from)),
    };
  });
  const labels = buckets.map(({ label }) => label);
  const usual = numberTicks(edges, areWhole);
  const underTop = { at: 1 - 0.5 / buckets.length, label: labels[labels.length - 1] };
  const ticks = atTop ? [...usual.filter(({ at }) => at < 1 - 1.5 / buckets.length), underTop] : usual;
  const axis = { isTime: false, parameter, labels, edges: edges.map(String), ticks };
  const dimension = { label: labelWithUnit(field), parameter, buckets, axis };
  const [lowest, highest] = [edges[0], edges[edges.length - 1]];
  const countIn = (some: readonly number[]): number => sum(some, (start) => cellOf(measure, items.get(start)).count);
  const outliers = [
    { count: countIn(found.filter((start) => start < lowest)), own: `lt:${lowest}`, opposite: `ge:${lowest}` },
    atTop
      ? {
          count: countIn(found.filter((start) => start >= edges[edges.length - 2])) - atTop.count,
          own: `gt:${top}`,
          opposite: `le:${top}`,
        }
      : { count: countIn(found.filter((start) => start >= highest)), own: `ge:${highest}`, opposite: `lt:${highest}` },
  ].filter(({ count }) => count > 0);
  const omissions = outliers.map(({ count, own }) => {
    const text = `${countOf(count, selection.noun)} with ${inSentence(field.label)} ${filterText(field, own)}`;
    return { text, href: listHref(narrowed(selection, parameter, [own])) };
  });
  const restriction = outliers.map(({ opposite }) => opposite);
  return withUnknown({ dimension, term, keys: edges.slice(0, -1), restriction, omissions, source }, request);
}
