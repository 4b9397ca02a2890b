import type { ReactNode } from "react";
import { colourOf, hasFixedColours, PLAIN_COLOUR, seriesColour } from "../../_lib/colours.ts";
import { axisOf } from "./bin-axis.ts";
import { BinnedChart, type Lane } from "./binned-chart.tsx";
import { axisLabel, type HistogramProps } from "./histogram.tsx";

interface TimeSeriesProps extends HistogramProps {
  /** The field whose values are the series. */
  splitBy?: string;
  /** What the vertical axis measures. */
  yLabel: string;
}

function lanesOf({ histogram, listHref, splitBy = "", colour = PLAIN_COLOUR }: TimeSeriesProps): Lane[] {
  const { series = [], bins, measure } = histogram;
  if (series.length === 0) {
    const values = measure === "count" ? undefined : bins.map(({ value }) => value ?? null);
    return [{ colour, counts: bins.map(({ count }) => count), values, listHref }];
  }
  return series.map(({ key, label, counts, values, filter }, index) => ({
    label,
    colour: hasFixedColours(splitBy) ? colourOf(splitBy, key) : seriesColour(index),
    counts,
    values,
    listHref: `${listHref}${listHref.includes("?") ? "&" : "?"}${filter}`,
  }));
}

/** A lane for each series, all on one axis and one scale. Brushing it zooms, by the page's `from` and `to`. */
export function TimeSeries(props: TimeSeriesProps): ReactNode {
  const { histogram, title = histogram.label, subtitle, note, actions, level, noun, yLabel } = props;
  const lanes = lanesOf(props);
  return (
    <BinnedChart
      {...{ title, subtitle, note, actions, level, noun, yLabel, lanes }}
      query={histogram.query}
      axis={axisOf(histogram)}
      xLabel={axisLabel(histogram)}
      height={props.height ?? Math.max(80, Math.round(360 / lanes.length))}
      brush="zoom"
    />
  );
}
