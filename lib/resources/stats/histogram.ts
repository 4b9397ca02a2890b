import { sum } from "d3-array";
import { canonicalEdn, type Edn } from "../../edn/index.ts";
import { percentile, percentileRank, type Sample } from "../../stats/index.ts";
import { comparable, fieldNamed } from "../model/catalog.ts";
import { type Field, isNumeric } from "../model/field.ts";
import { splitList } from "../model/filter-syntax.ts";
import { countOf, narrowed, type Selection } from "../read/selection.ts";
import { type Histogram, type HistogramParameters, MOST_SERIES } from "../model/shapes.ts";
import { coerce, expectation } from "../model/values.ts";
import { type Axis, axisOf, category, commonest, indexAmong, invalidHistogram } from "./axis.ts";
import { lackingAll, type Observation, observe } from "./observations.ts";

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
  const { observations, query } = whole ? observe(selection, axis.source) : axis.observed;
  const counts = byBin(axis, observations).map(memberCount);
  const samples = measured && observe(selection, axis.source, [measured]);
  const values = samples && percentiles(axis, samples.observations, parameters);
  const split = splitBy && seriesOf(selection, axis, splitBy, measured, parameters);

  const total = countOf(selection);
  const missing = field.many ? countOf(lackingAll(selection, [field])) : total - memberCount(observations);
  const binned = field.many ? memberCount(observations.filter(({ value }) => axis.indexOf(value) >= 0)) : sum(counts);
  return {
    attribute: field.via ? field.name : field.attribute,
    label: field.label,
    unit: field.unit,
    ...axis.about,
    measure,
    // Spreading a thousand bins takes longer than counting them.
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
  observations: readonly Observation[],
  size: number,
  indexOf: (one: Observation) => number,
): Observation[][] {
  const groups = Array.from({ length: size }, (): Observation[] => []);
  for (const observation of observations) groups[indexOf(observation)]?.push(observation);
  return groups;
}

const byBin = (axis: Axis, observations: readonly Observation[]): Observation[][] =>
  grouped(observations, axis.bins.length, ({ value }) => axis.indexOf(value));

function memberCount(observations: readonly Observation[]): number {
  if (observations.length === 0) return 0;
  if (observations[0].member === undefined) return sum(observations, ({ count }) => count);
  return new Set(observations.map(({ member = null }) => canonicalEdn(member))).size;
}

/** For each bin, of the last field observed. */
function percentiles(
  axis: Axis,
  observations: readonly Observation[],
  parameters: HistogramParameters,
): (number | null)[] {
  const sample = ({ others, count }: Observation): Sample => ({ value: Number(others.at(-1)), count });
  return byBin(axis, observations).map((inBin) => percentile(inBin.map(sample), parameters.percentile ?? MEDIAN));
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
  const bySeries = (observations: readonly Observation[]): Observation[][] =>
    grouped(observations, names.length, ({ others }) => indexOf(others[0]));
  const counted = observe(chosen, axis.source, [field]);
  const sampled = measured && observe(chosen, axis.source, [field, measured]);
  const samples = sampled && bySeries(sampled.observations);
  const series = bySeries(counted.observations).map((observations, index) => {
    const bins = byBin(axis, observations);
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
  if (!series) return commonest(field, observe(selection, { field }).observations, limit);
  const names = splitList(series).map((text) => {
    const value = coerce(selection.db, field, text);
    if (value === undefined) throw invalidHistogram(`Each series must be ${expectation(selection.db, field)}.`);
    return [canonicalEdn(value), value] as const;
  });
  if (names.length > MOST_SERIES) throw invalidHistogram(`A histogram has at most ${MOST_SERIES} series.`);
  return [...new Map(names).values()];
}

/** A series is ranked against all the others, empty or not, but has no rank where it is empty itself. */
function ranked(series: Series): Series {
  const across = (series.at(0)?.counts ?? []).map((_, bin) => series.map(({ counts }) => counts[bin]));
  return series.map((one) => ({
    ...one,
    values: one.counts.map((count, bin) => (count === 0 ? null : percentileRank(count, across[bin]))),
  }));
}
