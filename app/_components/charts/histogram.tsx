import { maxIndex } from "d3";
import type { ReactNode } from "react";
import type { Histogram } from "../../../lib/resources/shapes.ts";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { capitalised, countOf, type Noun } from "../../_lib/format.ts";
import { withParams } from "../../_lib/urls.ts";
import { SiteLink } from "../navigation.tsx";
import { axisOf } from "./bin-axis.ts";
import { BinnedChart } from "./binned-chart.tsx";
import type { FrameProps } from "./chart-frame.tsx";

export interface HistogramProps extends Partial<Omit<FrameProps, "query" | "args">> {
  /** The histogram route's answer, for numbers or time. */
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

/** Brushing it filters the page. Its note owns up to what the bars leave out, unless `note` is given. */
export function HistogramChart(props: HistogramProps & { callOutPeak?: boolean }): ReactNode {
  const { histogram, listHref, noun, colour = PLAIN_COLOUR, height = 150, callOutPeak = false, ...frame } = props;
  const { bins, missing, label, query } = histogram;
  const axis = axisOf(histogram);
  const counts = bins.map(({ count }) => count);
  const peak = maxIndex(counts);
  const leftOut = (
    <>
      {bins.some(({ outlier, count }) => outlier && count > 0) && "A hollow bar holds the outliers. "}
      {missing > 0 && axis.parameter !== "" && (
        <>
          No value:{" "}
          <SiteLink href={withParams(listHref, { [axis.parameter]: "missing:true" })}>
            {countOf(missing, noun)}
          </SiteLink>
        </>
      )}
    </>
  );
  return (
    <BinnedChart
      title={label}
      note={leftOut}
      {...frame}
      query={query}
      axis={axis}
      lanes={[{ colour, counts, listHref }]}
      noun={noun}
      xLabel={axisLabel(histogram)}
      yLabel={capitalised(noun.many)}
      height={height}
      brush="filter"
      callout={
        callOutPeak && counts[peak] > 1
          ? { bin: peak, text: `${bins[peak].label}: ${countOf(counts[peak], noun)}` }
          : undefined
      }
    />
  );
}
