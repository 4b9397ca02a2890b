import { maxIndex } from "d3";
import type { ReactNode } from "react";
import type { Histogram } from "../../../lib/resources/model/shapes.ts";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { capitalised, countOf, formatNumber, type Noun } from "../../_lib/format.ts";
import { withParams } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { axisOf, type BinAxis } from "./bin-axis.ts";
import { BinnedChart } from "./binned-chart.tsx";
import type { FrameProps } from "./chart-frame.tsx";

export interface HistogramProps extends Partial<Omit<FrameProps, "query" | "args">> {
  /** The histogram route's response, for numbers or time. */
  histogram: Histogram;
  /** The page that lists all that was counted. A click on a bin narrows it. */
  listHref: string;
  noun: Noun;
  colour?: string;
  height?: number;
}

export function axisLabel({ label, unit, interval }: Histogram): string {
  const detail = interval ?? unit;
  return detail === undefined || label.toLowerCase().endsWith(detail) ? label : `${label} (${detail})`;
}

/** The fullest bin if that is asked for; otherwise the outliers at the top, whose bin the axis does not label. */
function calloutOf(
  { bins }: Histogram,
  { labels, top }: BinAxis,
  noun: Noun,
  peak: boolean,
): { bin: number; text: string } | undefined {
  const bin = peak ? maxIndex(bins, ({ count }) => count) : bins.findIndex(({ outlier }) => outlier === "above");
  // The axis labels the top of a scale, so the bin above it needs no words.
  if (top !== undefined && !peak) return undefined;
  if (bin < 0 || bins[bin].count < (peak ? 2 : 1)) return undefined;
  return { bin, text: peak ? `${labels[bin]}: ${countOf(bins[bin].count, noun)}` : labels[bin] };
}

/** Dragging across it filters the page. The default note counts the members that have no value. */
export function HistogramChart(props: HistogramProps & { callOutPeak?: boolean }): ReactNode {
  const { histogram, listHref, noun, colour = PLAIN_COLOUR, height = 150, callOutPeak = false, ...frame } = props;
  const { bins, missing, label, query } = histogram;
  const axis = axisOf(histogram);
  const unknown = withParams(listHref, { [axis.parameter]: "missing:true" });
  const leftOut = (
    <>
      {bins.some(({ outlier, count }) => outlier && count > 0) && "Hollow bars hold outliers. "}
      {missing > 0 && bins.length > 0 && <SiteLink href={unknown}>{formatNumber(missing)} unknown</SiteLink>}
      {bins.length === 0 && "No values are on record."}
    </>
  );
  return (
    <BinnedChart
      title={label}
      note={leftOut}
      {...frame}
      query={query}
      axis={axis}
      lanes={[{ colour, counts: bins.map(({ count }) => count), listHref }]}
      noun={noun}
      xLabel={axisLabel(histogram)}
      yLabel={capitalised(noun.many)}
      height={height}
      brush="filter"
      callout={calloutOf(histogram, axis, noun, callOutPeak)}
    />
  );
}
