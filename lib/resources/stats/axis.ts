// Chooses the bins of a histogram from a field's type and values. Each bin has the filter that lists its members.
//
//   field         values                  bins                          filter of the first bin
//   debut/month   1962-08, 1962-10        Aug 1962, Sep 1962, Oct 1962  debut/month=ge:1962-08&debut/month=lt:1962-09
//   height        165 to 198, and 3,000   164–166, …, 200 and over      height=ge:164&height=lt:166
//   alignment     good, bad, good         Good, Bad                     alignment=good
//
// Time has no gaps, so September gets a bin. Outliers share an open-ended bin, and categories are in order of
// frequency. lib/stats computes the edges, and histogram.ts counts the members in each bin.

import { ascending, extent, max, rollups, sum } from "d3-array";
import { canonicalEdn, type Edn } from "../../edn/index.ts";
import * as stats from "../../stats/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { parseNumber } from "../../support/numbers.ts";
import { type TimeZone, UTC } from "../../support/time-zones.ts";
import { fieldNamed } from "../model/catalog.ts";
import { type Field, isNumeric, isTemporal } from "../model/field.ts";
import type { Histogram, HistogramParameters } from "../model/shapes.ts";
import { valueLabel, valueText, zoneOf } from "../model/values.ts";
import { equalityFilter } from "../read/facets.ts";
import { filterString } from "../read/filters.ts";
import type { Selection } from "../read/selection.ts";
import { intervalFault } from "./buckets.ts";
import { type AxisFields, countValues, extentOf, type ValueCount, type ValueCounts } from "./value-counts.ts";

const NUMBER_BINS = 20;
const CATEGORIES = 100;
const MANY_NUMBERS = 10_000;
const FEWEST_BUCKETS = 200;
const BUCKETS_IN_A_BIN = 1.5;
/** With a larger share of the values in one bucket, the quartiles that tell outliers apart would be too rough. */
const FULLEST_BUCKET = 0.1;
/** The most bins that an interval may give before a wider one is chosen: a year of days, two centuries of months. */
const MOST_DAYS = 366;
const MOST_PERIODS = 2400;
const LAST_YEAR = 9999;

export interface Axis {
  readonly about: Pick<Histogram, "kind" | "interval" | "scale">;
  readonly source: AxisFields;
  /** The values that the bins were chosen for. */
  readonly counted: ValueCounts;
  readonly bins: readonly (stats.Bin & { readonly filter: string })[];
  /** -1 for a value that is in no bin. */
  indexOf(value: Edn): number;
}

export function invalidHistogram(message: string, hint?: string): ExplorerError {
  return new ExplorerError(message, { code: "invalid-histogram", hint });
}

export function axisOf(selection: Selection, field: Field, parameters: HistogramParameters, maxBins: number): Axis {
  const { interval, bins, scale, from, to } = parameters;
  const plainYears = field.type === "year" && bins === undefined && scale === undefined;
  if (isTemporal(field) || plainYears || interval !== undefined) return timeAxis(selection, field, parameters, maxBins);
  if (isNumeric(field)) return numberAxis(selection, field, parameters, maxBins);
  if ((from ?? to) !== undefined) throw invalidHistogram(`The values of ${field.name} have no range for from and to.`);
  return categoryAxis(selection, field, bins ?? Math.min(CATEGORIES, maxBins), maxBins);
}

function boundsFilter(field: Field, { from, to, top }: stats.Bin, text: (edge: number) => string): string {
  const lower =
    from === undefined ? [] : [{ operator: from === top ? ("gt" as const) : ("ge" as const), operands: [text(from)] }];
  const upper =
    to === undefined ? [] : [{ operator: to === top ? ("le" as const) : ("lt" as const), operands: [text(to)] }];
  return filterString(field, ...lower, ...upper);
}

function rangeOf(
  parameters: HistogramParameters,
  expected: string,
  read: (text: string, end: "from" | "to") => number | undefined,
): stats.Range {
  const [from, to] = (["from", "to"] as const).map((end) => {
    const text = parameters[end];
    const value = text ? read(text, end) : undefined;
    if (text && value === undefined) throw invalidHistogram(`The parameter ${end} must be ${expected}.`);
    return value;
  });
  if (from !== undefined && to !== undefined && from > to) throw invalidHistogram("The range ends before it starts.");
  return { from, to };
}

const isNumber = (value: Edn): boolean => typeof value === "number" || typeof value === "bigint";

/**
 * A million different numbers are too many to fetch one by one, so the query first gathers them into about a thousand
 * narrow buckets. Their width is a power of ten, so round edges do not cut through them, and the counts stay exact. If
 * far outliers make the buckets too wide for the bins that the other values need, the values are fetched after all.
 */
function numberAxis(selection: Selection, field: Field, parameters: HistogramParameters, maxBins: number): Axis {
  const exactly = (): Axis => axisFrom(selection, { field }, parameters, maxBins);
  const distinct = selection.db.index(field.attribute)?.valueSpread.distinct ?? 0;
  if (distinct < MANY_NUMBERS || field.many || field.scaleTop !== undefined || parameters.scale === "log")
    return exactly();
  const [least, greatest] = extentOf(selection, field).map(Number);
  const width = Number(`1e${Math.floor(Math.log10((greatest - least) / FEWEST_BUCKETS))}`);
  if (!(width > 0) || (field.type === "integer" && width <= 1)) return exactly();
  const axis = axisFrom(selection, { field, buckets: { width, zone: UTC } }, parameters, maxBins);
  const { from = 0, to = 0 } = axis.bins.find(({ outlier }) => !outlier) ?? {};
  const counts = axis.counted.valueCounts.map(({ count }) => count);
  const isResolved = to - from > BUCKETS_IN_A_BIN * width && (max(counts) ?? 0) <= FULLEST_BUCKET * sum(counts);
  return isResolved ? axis : exactly();
}

function axisFrom(selection: Selection, source: AxisFields, parameters: HistogramParameters, maxBins: number): Axis {
  const { field } = source;
  const { scale = "robust", bins: count = Math.min(NUMBER_BINS, Math.ceil(maxBins / 2)) } = parameters;
  const range = rangeOf(parameters, "a number", parseNumber);
  const counted = countValues(selection, source);
  const samples = counted.valueCounts.flatMap(({ value, count }) =>
    isNumber(value) ? { value: Number(value), count } : [],
  );
  const bins = stats.numberBins(samples, { ...range, scale, count, maxBins, top: field.scaleTop });
  return {
    about: { kind: "number", scale },
    source,
    counted,
    bins: bins.map((bin) => ({ ...bin, filter: boundsFilter(field, bin, String) })),
    indexOf: (value) => (isNumber(value) ? stats.binIndex(bins, Number(value)) : -1),
  };
}

function timeOf(value: Edn): number | undefined {
  if (value instanceof Date) return value.getTime();
  return typeof value === "number" && Math.abs(value) <= LAST_YEAR ? stats.startOfYear(value) : undefined;
}

/** `to=1963` reaches to the end of that year, `to=1963-09` to the end of that month, and so on. */
function parseEnd(text: string, end: "from" | "to", zone: TimeZone): number | undefined {
  const period = stats.parsePeriod(text, zone);
  if (!period || period.interval === "hour") return stats.parseTime(text, zone);
  return end === "from" ? period.from : period.to - 1;
}

function timeAxis(selection: Selection, field: Field, parameters: HistogramParameters, maxBins: number): Axis {
  const fault = parameters.interval && intervalFault(field, parameters.interval);
  if (fault) throw invalidHistogram(`The values of ${field.name} cannot be counted by ${parameters.interval}.`, fault);
  const zone = zoneOf(field, selection.zone);
  const range = rangeOf(parameters, "a date such as 1960, 1963-09 or 1963-09-01", (text, end) =>
    parseEnd(text, end, zone),
  );
  const spanOf = (values: readonly Edn[]): readonly [number, number] | undefined => {
    const [earliest, latest] = extent(values, timeOf);
    const [first, last] = [range.from ?? earliest, range.to ?? latest];
    return first === undefined || last === undefined ? undefined : [first, last];
  };
  const interval =
    parameters.interval ?? usualInterval(field, spanOf(yearsOrExtent(selection, field)) ?? [0, 0], maxBins);
  const byYear = parameters.interval === "year" || parameters.interval === "decade";
  const years = byYear && field.yearField !== undefined && fieldNamed(selection.resource, field.yearField);
  const source = { ...(years ? { field: years, fallback: field } : { field }), buckets: { interval, zone } };
  const counted = countValues(selection, source);
  const span = spanOf(counted.valueCounts.map(({ value }) => value));
  const bins = span ? cachedTimeBins(source.field, span, source.buckets, maxBins) : [];
  return {
    about: { kind: "time", interval },
    source,
    counted,
    bins,
    indexOf(value) {
      const time = timeOf(value);
      return time === undefined ? -1 : stats.binIndex(bins, time);
    },
  };
}

/** Values that span the field's. A number that is no year is off the axis, so of numbers all are needed. */
function yearsOrExtent(selection: Selection, field: Field): readonly Edn[] {
  if (isTemporal(field)) return extentOf(selection, field);
  return countValues(selection, { field }).valueCounts.map(({ value }) => value);
}

/**
 * The last time bins made for each field. Making labels and filters for a thousand months is slower than counting their
 * members.
 */
const timeBinCache = new WeakMap<Field, { readonly key: string; readonly bins: Axis["bins"] }>();

function cachedTimeBins(
  field: Field,
  span: readonly [number, number],
  { interval, zone }: { interval: stats.Interval; zone: TimeZone },
  maxBins: number,
): Axis["bins"] {
  const key = [...span, interval, zone.name, maxBins].join();
  const latest = timeBinCache.get(field);
  if (latest?.key === key) return latest.bins;
  // A whole ISO time means the same in a request with any time zone.
  const text = (edge: number): string =>
    zone === UTC
      ? valueText(field, isTemporal(field) ? new Date(edge) : stats.yearOf(edge))
      : new Date(edge).toISOString();
  const bins = stats.timeBins(...span, interval, maxBins, zone).map((bin) => {
    // Tables write 9999-12-31 for "never", and no filter can name the day after it.
    const isLast = stats.yearOf(bin.to ?? 0) > LAST_YEAR;
    return { ...bin, filter: boundsFilter(field, isLast ? { ...bin, to: undefined } : bin, text) };
  });
  timeBinCache.set(field, { key, bins });
  return bins;
}

function usualInterval(field: Field, span: readonly [number, number], maxBins: number): stats.Interval {
  const hasDays = field.type === "date" || field.type === "instant";
  if (hasDays && stats.fittingInterval(...span, "day", Math.min(MOST_DAYS, maxBins)) === "day") return "day";
  return stats.fittingInterval(...span, isTemporal(field) ? "month" : "year", Math.min(MOST_PERIODS, maxBins));
}

/** The distinct values, commonest first. */
export function commonest(field: Field, valueCounts: readonly ValueCount[], most: number): Edn[] {
  const tallies = rollups(
    valueCounts,
    (same) => ({ value: same[0].value, count: sum(same, ({ count }) => count), text: valueText(field, same[0].value) }),
    ({ value }) => canonicalEdn(value),
  ).map(([, tally]) => tally);
  tallies.sort((a, b) => b.count - a.count || ascending(a.text, b.text));
  return tallies.slice(0, most).map(({ value }) => value);
}

export function indexAmong(values: readonly Edn[]): (value: Edn) => number {
  const places = new Map(values.map((value, index) => [canonicalEdn(value), index]));
  return (value) => places.get(canonicalEdn(value)) ?? -1;
}

export function category(field: Field, value: Edn): { key: string; label: string; filter: string } {
  return { key: valueText(field, value), label: valueLabel(field, value), filter: equalityFilter(field, value) };
}

function categoryAxis(selection: Selection, field: Field, most: number, maxBins: number): Axis {
  stats.checkBinCount(most, maxBins);
  const counted = countValues(selection, { field });
  const values = commonest(field, counted.valueCounts, most);
  return {
    about: { kind: "category" },
    source: { field },
    counted,
    bins: values.map((value) => category(field, value)),
    indexOf: indexAmong(values),
  };
}
