import { pairs, range, sum, tickIncrement } from "d3-array";
import { type Bin, checkBinCount, type Range, type Sample } from "./bins.ts";
import { inOrder, valueAt } from "./percentiles.ts";

export const SCALES = ["robust", "linear", "log"] as const;
type Scale = (typeof SCALES)[number];

interface NumberBinOptions extends Range {
  readonly scale: Scale;
  /** The edges are round numbers, so the count is only near this. */
  readonly count: number;
  readonly maxBins: number;
  /** The top of the scale that the values are on, such as 100 for a rating. */
  readonly top?: number;
}

/** Tukey's fences for values that are "far out", in interquartile ranges. */
const FENCE = 3;
/** The largest share of the values that may count as outliers at each end. */
const TAIL = 0.05;
/** Outliers go into an open-ended bin only if they would make the axis more than this many times as long. */
const TOLERATED_STRETCH = 1.5;
/** Narrower bins than this share of their magnitude would have edges that a double cannot tell apart. */
const FINEST = 1e-12;
const LOG_STEPS = [[1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];

const readable = new Intl.NumberFormat("en", { maximumSignificantDigits: 15 });

/**
 * Adjacent bins with round edges, such as 0–50, 50–100 and 100–150. Values beyond them go into an open-ended bin, such
 * as "150 and over". Values outside the caller's `from` and `to` are left out.
 */
export function numberBins(samples: readonly Sample[], options: NumberBinOptions): Bin[] {
  checkBinCount(options.count, options.maxBins);
  const { from = -Infinity, to = Infinity, scale, count } = options;
  const sorted = inOrder(samples.filter(({ value }) => Number.isFinite(value) && value >= from && value <= to));
  const core =
    scale === "robust" ? withoutOutliers(sorted) : sorted.filter(({ value }) => scale !== "log" || value > 0);
  const low = options.from !== undefined && (scale !== "log" || from > 0) ? from : core.at(0)?.value;
  const high = options.to ?? core.at(-1)?.value;
  if (low === undefined || high === undefined || low > high) {
    return sorted.length === 0 ? [] : numberBins(sorted, { ...options, scale: "linear" });
  }

  const whole = samples.every(({ value }) => Number.isInteger(value));
  const edges = scale === "log" ? logEdges(low, high, count) : linearEdges(low, high, count, whole);
  const bins = pairs(edges, (start, end) => closedBin(start, end, whole));
  const [first, last] = [edges[0], edges[edges.length - 1]];
  if ((sorted.at(0)?.value ?? first) < first) {
    bins.unshift({ key: `<${first}`, label: `under ${readable.format(first)}`, to: first, outlier: "below" });
  }
  if ((sorted.at(-1)?.value ?? first) >= last) {
    bins.push({ key: `${last}+`, label: `${readable.format(last)} and over`, from: last, outlier: "above" });
  }
  checkBinCount(bins.length, options.maxBins);
  const { top } = options;
  return top === undefined || (options.to ?? top) > top ? bins : endingAt(top, bins, sorted);
}

/**
 * Ends the bins at the top of the scale, so that 100 is counted in 90–100 and gets no bin from 100 to 110. A few values
 * above it share an open-ended bin. If many are above it, the data is on another scale, and the bins stay as they are.
 */
function endingAt(top: number, bins: Bin[], sorted: readonly Sample[]): Bin[] {
  const last = bins.findIndex(({ from, to }) => from !== undefined && to === top);
  const above = sum(sorted, ({ value, count }) => (value > top ? count : 0));
  if (last < 0 || last === bins.length - 1 || above > TAIL * sum(sorted, ({ count }) => count)) return bins;
  const closed = { ...closedBin(bins[last].from ?? top, top, false), top };
  const over: Bin = { key: `>${top}`, label: `over ${readable.format(top)}`, from: top, outlier: "above", top };
  return [...bins.slice(0, last), closed, ...(above > 0 ? [over] : [])];
}

function closedBin(from: number, to: number, whole: boolean): Bin {
  const single = whole && Number.isInteger(from) && to - from === 1;
  const label = single
    ? readable.format(from)
    : `${readable.format(from)}${from < 0 ? " to " : "–"}${readable.format(to)}`;
  return { key: String(from), label, from, to };
}

function withoutOutliers(sorted: readonly Sample[]): readonly Sample[] {
  const last = sum(sorted, (sample) => sample.count) - 1;
  // Ranks are rounded towards the median, so that one extreme value cannot be a quartile of a small sample.
  const fromBottom = (share: number): number => valueAt(sorted, Math.ceil(last * share));
  const fromTop = (share: number): number => valueAt(sorted, Math.floor(last * (1 - share)));
  const [lower, upper] = [fromBottom(0.25), fromTop(0.25)];
  const low = Math.min(lower - FENCE * (upper - lower), fromBottom(TAIL));
  const high = Math.max(upper + FENCE * (upper - lower), fromTop(TAIL));
  const core = sorted.filter(({ value }) => value >= low && value <= high);
  return core.length > 1 && span(sorted) > TOLERATED_STRETCH * span(core) ? core : sorted;
}

const span = (sorted: readonly Sample[]): number => sorted[sorted.length - 1].value - sorted[0].value;

function linearEdges(low: number, high: number, count: number, whole: boolean): number[] {
  const finest = Math.max(whole || low === high ? 1 : 1e-300, FINEST * Math.abs(low), FINEST * Math.abs(high));
  // A negative increment is the inverse of the step: dividing by it gives 0.3, where multiplying gives 0.30000000000000004.
  const increment = tickIncrement(0, Math.max(high / count - low / count, finest), 1);
  const edge = (index: number): number => (increment > 0 ? index * increment : index / -increment);
  const indexOf = (value: number): number => {
    const near = Math.round(increment > 0 ? value / increment : value * -increment) + 0;
    return edge(near) > value ? near - 1 : near;
  };
  return range(indexOf(low), indexOf(high) + 2)
    .map(edge)
    .filter(Number.isFinite);
}

function logEdges(low: number, high: number, count: number): number[] {
  const decades = Math.log10(high) - Math.log10(low);
  const steps = LOG_STEPS.find(({ length }) => length * decades <= count * TOLERATED_STRETCH) ?? [1];
  const edges = range(Math.floor(Math.log10(low)) - 1, Math.floor(Math.log10(high)) + 2)
    .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
    .filter(Number.isFinite);
  return edges.slice(
    edges.findLastIndex((edge) => edge <= low),
    edges.findLastIndex((edge) => edge <= high) + 2,
  );
}
