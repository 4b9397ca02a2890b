"use client";

import { extent, scaleLinear, sum } from "d3";
import type { ReactNode } from "react";
import { countOf, formatCompact, formatNumber, type Noun } from "../../_lib/format.ts";
import { withParams } from "../../_lib/urls.ts";
import { ParamLink, SiteLink, useUrlState } from "../ui/navigation.tsx";
import { Swatch } from "../ui/swatch.tsx";
import { type BinAxis, filteredSpan, type Span, spanFilters, spanWindow } from "./bin-axis.ts";
import { BinCursor } from "./bin-cursor.tsx";
import { Columns, Dots } from "./bin-marks.tsx";
import styles from "./binned.module.css";
import { ChartFrame, type FrameProps } from "./chart-frame.tsx";
import type { TableData } from "./chart-table.tsx";
import { percent, Plot } from "./plot.tsx";

export interface Lane {
  /** Absent when the chart has only one lane. */
  readonly label?: string;
  readonly colour: string;
  readonly counts: readonly number[];
  /** Drawn instead of the counts. Null where there is nothing to measure. */
  readonly values?: readonly (number | null)[];
  /** The list of all that the lane counts. */
  readonly listHref: string;
}

interface BinnedChartProps extends FrameProps {
  axis: BinAxis;
  lanes: readonly Lane[];
  noun: Noun;
  xLabel: string;
  yLabel: string;
  /** Of each lane. */
  height: number;
  /** Whether brushing filters the page by the axis, or sets its `from` and `to`. */
  brush: "filter" | "zoom";
  /** Points at one bin. */
  callout?: { readonly bin: number; readonly text: string };
}

function spanHref({ listHref }: Lane, axis: BinAxis, span: Span): string {
  return withParams(listHref, { [axis.parameter]: spanFilters(axis, span) });
}

function tableOf({ axis, lanes, xLabel, yLabel }: BinnedChartProps): TableData {
  return {
    columns: [xLabel, ...lanes.map(({ label }) => label ?? yLabel)],
    rows: axis.labels.map((label, bin) => [label, ...lanes.map(({ counts, values }) => (values ?? counts)[bin])]),
    hrefs:
      lanes.length > 1
        ? undefined
        : lanes[0].counts.map((n, bin) => (n ? spanHref(lanes[0], axis, [bin, bin]) : undefined)),
  };
}

function describe({ axis, noun, yLabel }: BinnedChartProps, lane: Lane, [first, last]: Span): string {
  const heading = first === last ? axis.labels[first] : `${axis.labels[first]} to ${axis.labels[last]}`;
  const count = countOf(sum(lane.counts.slice(first, last + 1)), noun);
  const value = first === last ? lane.values?.[first] : undefined;
  const measure = value === undefined ? [] : [`${yLabel}: ${value === null ? "none" : formatNumber(value)}`];
  return [heading, lane.label === undefined ? count : `${lane.label}: ${count}`, ...measure].join("\n");
}

/** Bins along one axis, in one lane or several with the same scale. It draws both histograms and time series. */
export function BinnedChart(props: BinnedChartProps): ReactNode {
  const { axis, lanes, noun, xLabel, yLabel, height, brush, callout, actions, ...frame } = props;
  const { params, update, navigate } = useUrlState();
  const count = axis.labels.length;
  const selection = brush === "filter" ? filteredSpan(axis, params.getAll(axis.parameter)) : undefined;

  const [low = 0, high = 0] = extent(
    lanes.flatMap((lane) => lane.values ?? lane.counts),
    (value) => value ?? undefined,
  );
  const tickCount = height < 120 ? 2 : height < 160 ? 3 : 4;
  const y = scaleLinear([Math.min(0, low), high || 1], [height, 0]).nice(tickCount);
  const yTicks = y
    .ticks(tickCount)
    .filter((value) => lanes[0].values !== undefined || Number.isInteger(value))
    .map((value) => ({ at: y(value), label: formatCompact(value) }));

  function onBrush(span: Span): void {
    const changes = brush === "zoom" ? spanWindow(axis, span) : { [axis.parameter]: spanFilters(axis, span) };
    update({ ...changes, offset: null });
  }

  const clear = selection && <ParamLink changes={{ [axis.parameter]: null, offset: null }}>Clear</ParamLink>;
  return (
    <ChartFrame
      {...frame}
      table={() => tableOf(props)}
      actions={
        (clear ?? actions) && (
          <>
            {clear}
            {actions}
          </>
        )
      }
    >
      {lanes.length > 1 && <p className={styles.measure}>{yLabel}</p>}
      {lanes.map((lane, index) => {
        const name = lane.label === undefined ? frame.title : `${frame.title}: ${lane.label}`;
        const marks = { colour: lane.colour, height, y };
        const cursor = (
          <BinCursor
            label={name}
            counts={lane.counts}
            describe={(span) => describe(props, lane, span)}
            verb={brush}
            onOpen={(bin) => lane.counts[bin] > 0 && navigate(spanHref(lane, axis, [bin, bin]))}
            onBrush={onBrush}
          />
        );
        return (
          <Plot
            key={lane.listHref}
            label={name}
            height={height}
            xTicks={axis.ticks}
            yTicks={yTicks}
            xLabel={index === lanes.length - 1 ? xLabel : undefined}
            yLabel={
              lane.label === undefined ? (
                yLabel
              ) : (
                <LaneTitle
                  lane={lane}
                  href={spanHref(lane, axis, [0, count - 1])}
                  noun={noun}
                  unit={lanes.length > 1 ? undefined : yLabel}
                />
              )
            }
            overlay={count > 0 && cursor}
          >
            {selection && (
              <rect
                className={styles.selection}
                x={percent(selection[0] / count)}
                width={percent((selection[1] + 1 - selection[0]) / count)}
                height={height}
              />
            )}
            {lane.values ? (
              <Dots {...marks} values={lane.values} />
            ) : (
              <Columns {...marks} values={lane.counts} axis={axis} selection={selection} />
            )}
            {callout && (
              <Callout at={(callout.bin + 0.5) / count} y={y(lane.counts[callout.bin])} text={callout.text} />
            )}
          </Plot>
        );
      })}
    </ChartFrame>
  );
}

function LaneTitle({ lane, href, noun, unit }: { lane: Lane; href: string; noun: Noun; unit?: string }): ReactNode {
  return (
    <span className={styles.laneTitle}>
      <Swatch colour={lane.colour} />
      <b>{lane.label}</b>
      <SiteLink href={href}>{countOf(sum(lane.counts), noun)}</SiteLink>
      {unit}
    </span>
  );
}

function Callout({ at, y, text }: { at: number; y: number; text: string }): ReactNode {
  const leftwards = at > 0.5;
  return (
    <g className={styles.callout}>
      <circle cx={percent(at)} cy={y} r={4} />
      <text x={percent(at)} y={y} dx={leftwards ? -10 : 10} dy="0.32em" textAnchor={leftwards ? "end" : "start"}>
        {text}
      </text>
    </g>
  );
}
