"use client";

import { Fragment, type ReactNode } from "react";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { countOf } from "../../_lib/format.ts";
import { BarList } from "../charts/bar-list.tsx";
import { filteredSpan } from "../charts/bin-axis.ts";
import { ChartFrame, type FrameProps } from "../charts/chart-frame.tsx";
import { ParamLink, SiteLink, useUrlState } from "../ui/navigation.tsx";
import { type ChartData, hrefAt, tableOf } from "./chart-data.ts";
import { HeatMap } from "./marks/heat-map.tsx";
import { PivotTable } from "./marks/pivot-table.tsx";
import { ScatterPlot } from "./marks/scatter-plot.tsx";
import { SeriesPlot } from "./marks/series-plot.tsx";
import { StackedBars } from "./marks/stacked-bars.tsx";
import { measureText } from "./measure.ts";

export interface ChartViewProps extends Partial<Pick<FrameProps, "title" | "actions" | "level">> {
  chart: ChartData;
  subtitle?: string;
  /** Of the marks, if there is no split. */
  colour?: string;
  height?: number;
  /** Set if the chart ignores the page's filter on its own group, and marks what that filter selects. */
  linked?: boolean;
}

function Omissions({ chart }: { chart: ChartData }): ReactNode {
  return chart.omissions.map(({ text, href }, at) => (
    <Fragment key={text}>
      {at === 0 ? "Not shown: " : ", "}
      {href ? <SiteLink href={href}>{text}</SiteLink> : text}
    </Fragment>
  ));
}

/** Draws any chart of the builder, in the frame that every chart has. */
export function ChartView({
  chart,
  colour = PLAIN_COLOUR,
  height = 300,
  linked,
  actions,
  ...given
}: ChartViewProps): ReactNode {
  const { params } = useUrlState();
  const { type, title, query, args, group, split, scatter, measure, noun } = chart;
  const binning =
    type === "scatter" && !scatter && `There are too many ${noun.many} for a dot each, so they are counted in bins.`;
  const subtitle = [given.subtitle, binning].filter(Boolean).join(" · ");
  const frame = { title, query, args, actions, note: <Omissions chart={chart} />, ...given, subtitle };
  if (type === "bars" && !group.axis && group.buckets.length > 0) {
    const bars = group.buckets.map(({ label, value, count, toggle, selected }, at) => ({
      ...{ label, colour, toggle, selected },
      value: value ?? 0,
      text: measureText(measure, value),
      detail: measure.term === "count" ? undefined : countOf(count, noun),
      href: hrefAt(chart, { group: at }),
    }));
    return <BarList {...frame} bars={bars} columns={[group.label, measure.label]} table={() => tableOf(chart)} />;
  }

  const selection = linked && group.axis ? filteredSpan(group.axis, params.getAll(group.parameter)) : undefined;
  function marks(): ReactNode {
    if (group.buckets.length === 0 || split?.buckets.length === 0)
      return <p className="muted">No {noun.many} have a value to show.</p>;
    if (type === "pivot") return <PivotTable chart={chart} />;
    if (scatter) return <ScatterPlot title={title} {...scatter} />;
    if (split && (type === "heat" || type === "scatter")) return <HeatMap chart={chart} split={split} />;
    if (!group.axis) return <StackedBars chart={chart} />;
    return <SeriesPlot {...{ chart, colour, height, selection }} axis={group.axis} />;
  }
  const clear = selection && <ParamLink changes={{ [group.parameter]: null, offset: null }}>Clear</ParamLink>;
  return (
    <ChartFrame {...frame} actions={clear ?? actions} table={() => tableOf(chart)}>
      {marks()}
    </ChartFrame>
  );
}
