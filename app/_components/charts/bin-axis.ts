import { bisectRight, range, ticks, utcTicks } from "d3";
import { type FilterText, parseFilterText } from "../../../lib/resources/model/filter-syntax.ts";
import type { Histogram } from "../../../lib/resources/model/shapes.ts";
import { parsePeriod } from "../../../lib/stats/periods.ts";
import { parseInstant } from "../../../lib/support/dates.ts";
import { rangeWithUnit } from "../../_lib/field-text.ts";
import { formatCompact, formatDay, formatMonth } from "../../_lib/format.ts";
import type { Tick } from "./plot.tsx";

/** A histogram's bins, in a form light enough to send to the browser even when there are thousands. */
export interface BinAxis {
  readonly isTime: boolean;
  /** The list parameter that filters by this axis. */
  readonly parameter: string;
  readonly labels: readonly string[];
  /** Bin i is from edge i up to, but without, edge i + 1, as a filter writes them. An open end is null. */
  readonly edges: readonly (string | null)[];
  /** The edge, if any, that belongs to the bin below it because it is the top of the scale. */
  readonly top?: string;
  readonly ticks: readonly Tick[];
}

/** The first and the last of a run of bins. */
export type Span = readonly [number, number];

const timeOf = (text: string): number => parseInstant(text)?.getTime() ?? NaN;

function asBounds(filter: FilterText): FilterText[] {
  const period = filter.operator === "during" && parsePeriod(filter.operands[0]);
  const bound = (operator: "ge" | "lt", time: number): FilterText => ({
    operator,
    operands: [new Date(time).toISOString()],
  });
  return period ? [bound("ge", period.from), bound("lt", period.to)] : [filter];
}

function boundsOf(filters: readonly string[]): { lower: string | null; upper: string | null } {
  const parsed = filters.map(parseFilterText).flatMap(asBounds);
  const operand = (...operators: string[]): string | null =>
    parsed.findLast(({ operator }) => operators.includes(operator))?.operands[0] ?? null;
  return { lower: operand("ge", "gt"), upper: operand("lt", "le") };
}

export function axisOf({ bins, kind, scale, interval, unit }: Histogram): BinAxis {
  const [parameter = ""] = new URLSearchParams(bins.at(0)?.filter).keys();
  const bounds = bins.map(({ filter }) => boundsOf(new URLSearchParams(filter).getAll(parameter)));
  const edges = [...bins.map(({ from }) => from ?? -Infinity), bins.at(-1)?.to ?? Infinity];
  return {
    isTime: kind === "time",
    parameter,
    labels: bins.map(({ label }) => rangeWithUnit(label, unit)),
    edges: [...bounds.map(({ lower }) => lower), bounds.at(-1)?.upper ?? null],
    top: bounds.findLast((_, bin) => /=le(:|%3A)/.test(bins[bin].filter))?.upper ?? undefined,
    ticks: kind === "time" ? timeTicks(edges, interval === "day") : numberTicks(edges, scale === "log"),
  };
}

const MAX_NUMBER_TICKS = 6;
const MAX_TIME_TICKS = 10;

function numberTicks(edges: readonly number[], logarithmic: boolean): Tick[] {
  const closed = edges.filter(Number.isFinite);
  const round = ticks(closed[0], closed[closed.length - 1], 5).filter((value) => closed.includes(value));
  const evenly = range(0, closed.length, Math.ceil(closed.length / MAX_NUMBER_TICKS)).map((index) => closed[index]);
  return (logarithmic || round.length < 3 ? evenly : round).map((value) => ({
    at: edges.indexOf(value) / (edges.length - 1),
    label: formatCompact(value),
  }));
}

function timeTicks(edges: readonly number[], daily: boolean): Tick[] {
  const count = edges.length - 1;
  if (count === 0) return [];
  const dates = utcTicks(new Date(edges[0]), new Date(edges[count]), Math.min(count, MAX_TIME_TICKS));
  const round = dates.map(Number).filter((time) => edges[bisectRight(edges, time) - 1] === time);
  const times = round.length > 1 ? round : range(0, count + 1, Math.ceil(count / MAX_TIME_TICKS)).map((i) => edges[i]);
  const days = times.map((time) => new Date(time).toISOString());
  const startMonths = times.every((time) => new Date(time).getUTCDate() === 1);
  const startYears = startMonths && times.every((time) => new Date(time).getUTCMonth() === 0);
  const format = startYears ? (day: string) => day.slice(0, 4) : daily && !startMonths ? formatDay : formatMonth;
  return times.map((time, index) => ({ at: edges.indexOf(time) / count, label: format(days[index]) }));
}

/** The filters that select a run of bins. */
export function spanFilters({ edges, top }: BinAxis, [first, last]: Span): string[] {
  const [lower, upper] = [edges[first], edges[last + 1]];
  return [
    ...(lower === null ? [] : [`${lower === top ? "gt" : "ge"}:${lower}`]),
    ...(upper === null ? [] : [`${upper === top ? "le" : "lt"}:${upper}`]),
  ];
}

/** The bins that range filters reach into. Undefined if there are none. */
export function filteredSpan({ edges, isTime }: BinAxis, filters: readonly string[]): Span | undefined {
  const { lower, upper } = boundsOf(filters);
  if (lower === null && upper === null) return undefined;
  const read = (text: string | null, open: number): number =>
    text === null ? open : isTime ? timeOf(text) : Number(text);
  const [from, to] = [read(lower, -Infinity), read(upper, Infinity)];
  const inside = range(edges.length - 1).filter(
    (bin) => read(edges[bin + 1], Infinity) > from && read(edges[bin], -Infinity) < to,
  );
  return inside.length === 0 ? undefined : [inside[0], inside[inside.length - 1]];
}

/** The `from` and `to` (inclusive) months of the histogram route that show just this run of bins of time. */
export function spanWindow({ edges }: BinAxis, [first, last]: Span): { from: string; to: string } {
  const month = (time: number): string => new Date(time).toISOString().slice(0, 7);
  return { from: month(timeOf(edges[first] ?? "")), to: month(timeOf(edges[last + 1] ?? "") - 1) };
}
