import { sum } from "d3-array";
import { canonicalEdn, type Edn } from "../../edn/index.ts";
import { percentile, percentileRank, type Sample } from "../../stats/index.ts";
import { comparable, fieldNamed } from "../model/catalog.ts";
import { type Field, isNumeric } from "../model/field.ts";
import { splitList } from "../model/filter-syntax.ts";
import { type Histogram, type HistogramParameters, MOST_SERIES } from "../model/shapes.ts";
import { coerce, expectedValue } from "../model/values.ts";
import { countOf, lackingAll, narrowed, type Selection } from "../read/selection.ts";
import { type Axis, axisOf, category, commonest, indexAmong, invalidHistogram } from "./axis.ts";
import { countValues, type ValueCount } from "./value-counts.ts";

const USUAL_SERIES = 8;
const MEDIAN = 50;

type Series = NonNullable<Histogram["series"]>;

export function histogramOf(
  selection: Selection,
  field: Field,
  parameters: HistogramParameters,
  maxBins: number,
): Omit<Histogram, "resource"> {
  const { measure = parameters.of === undefined ? "count" : "percentile" } = parameters;
  const splitBy = parameters["split-by"]
    ? comparable(fieldNamed(selection.resource, parameters["split-by"]))
    : undefined;
  if (measure === "percentile-rank" && !splitBy) throw invalidHistogram("A rank among series needs split-by.");
  const measured = measure === "percentile" ? measuredField(selection, parameters.of) : undefined;

  const whole = parameters.axis === "all" && (selection.filters.length > 0 || selection.search !== undefined);
  const axis = axisOf(whole ? { ...selection, filters: [], search: undefined } : selection, field, parameters, maxBins);
  const { valueCounts, query } = whole ? countValues(selection, axis.source) : axis.counted;
  const counts = byBin(axis, valueCounts).map(memberCount);
  const samples = measured && countValues(selection, axis.source, [measured]);
  const values = samples && percentiles(axis, samples.valueCounts, parameters);
  const split = splitBy && seriesOf(selection, axis, splitBy, measured, parameters);

  const total = countOf(selection);
  const missing = field.many ? countOf(lackingAll(selection, [field])) : total - memberCount(valueCounts);
  const binned = field.many ? memberCount(valueCounts.filter(({ value }) => axis.indexOf(value) >= 0)) : sum(counts);
  return {
    attribute: (field.via ?? field.path) ? field.name : field.attribute,
    label: field.label,
    unit: field.unit,
    ...axis.about,
    measure,
    // The properties are listed, because `...bin` on a thousand bins is slower than counting their members.
    bins: axis.bins.map(({ key, label, from, to, outlier, filter }, index) => {
      return { key, label, from, to, outlier, count: counts[index], value: values?.[index], filter };
    }),
    series: split && (measure === "percentile-rank" ? ranked(split.series) : split.series),
    total,
    missing,
    outside: total - missing - binned,
    query: split?.query ?? samples?.query ?? query,
  };
}

function measuredField({ resource }: Selection, name: string | undefined): Field {
  const field = name ? fieldNamed(resource, name) : undefined;
  if (field && isNumeric(field)) return field;
  const numeric = resource.fields.filter(isNumeric).map((candidate) => candidate.name);
  throw invalidHistogram(
    "A percentile needs a numeric field in the parameter of.",
    `These are: ${numeric.join(", ")}.`,
  );
}

function grouped(
  valueCounts: readonly ValueCount[],
  size: number,
  indexOf: (one: ValueCount) => number,
): ValueCount[][] {
  const groups = Array.from({ length: size }, (): ValueCount[] => []);
  for (const valueCount of valueCounts) groups[indexOf(valueCount)]?.push(valueCount);
  return groups;
}

const byBin = (axis: Axis, valueCounts: readonly ValueCount[]): ValueCount[][] =>
  grouped(valueCounts, axis.bins.length, ({ value }) => axis.indexOf(value));

function memberCount(valueCounts: readonly ValueCount[]): number {
  if (valueCounts.length === 0) return 0;
  if (valueCounts[0].member === undefined) return sum(valueCounts, ({ count }) => count);
  return new Set(valueCounts.map(({ member = null }) => canonicalEdn(member))).size;
}

/** Each bin's percentile of the measured field, which is the last of `others`. */
function percentiles(
  axis: Axis,
  valueCounts: readonly ValueCount[],
  parameters: HistogramParameters,
): (number | null)[] {
  const sample = ({ others, count }: ValueCount): Sample => ({ value: Number(others.at(-1)), count });
  return byBin(axis, valueCounts).map((inBin) => percentile(inBin.map(sample), parameters.percentile ?? MEDIAN));
}

function seriesOf(
  selection: Selection,
  axis: Axis,
  field: Field,
  measured: Field | undefined,
  parameters: HistogramParameters,
): { series: Series; query: string } {
  const names = seriesNames(selection, field, parameters);
  const chosen = narrowed(selection, { field, operator: "in", operands: names });
  const indexOf = indexAmong(names);
  const bySeries = (valueCounts: readonly ValueCount[]): ValueCount[][] =>
    grouped(valueCounts, names.length, ({ others }) => indexOf(others[0]));
  const counted = countValues(chosen, axis.source, [field]);
  const sampled = measured && countValues(chosen, axis.source, [field, measured]);
  const samples = sampled && bySeries(sampled.valueCounts);
  const series = bySeries(counted.valueCounts).map((valueCounts, index) => {
    const bins = byBin(axis, valueCounts);
    return {
      ...category(field, names[index]),
      total: memberCount(bins.flat()),
      counts: bins.map(memberCount),
      values: samples && percentiles(axis, samples[index], parameters),
    };
  });
  return { series, query: (sampled ?? counted).query };
}

function seriesNames(selection: Selection, field: Field, parameters: HistogramParameters): Edn[] {
  const { series, "series-limit": limit = USUAL_SERIES } = parameters;
  if (!series) return commonest(field, countValues(selection, { field }).valueCounts, limit);
  const names = splitList(series).map((text) => {
    const value = coerce(selection.db, field, text);
    if (value === undefined) throw invalidHistogram(`Each series must be ${expectedValue(selection.db, field)}.`);
    return [canonicalEdn(value), value] as const;
  });
  if (names.length > MOST_SERIES) throw invalidHistogram(`A histogram has at most ${MOST_SERIES} series.`);
  return [...new Map(names).values()];
}

/** Gives each series its percentile rank among all the series, bin by bin. Where its count is 0, the rank is null. */
function ranked(series: Series): Series {
  const across = (series.at(0)?.counts ?? []).map((_, bin) => series.map(({ counts }) => counts[bin]));
  return series.map((one) => ({
    ...one,
    values: one.counts.map((count, bin) => (count === 0 ? null : percentileRank(count, across[bin]))),
  }));
}
