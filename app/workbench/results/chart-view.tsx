"use client";

import { extent, scaleLinear, scaleUtc } from "d3";
import type { ReactNode } from "react";
import { BarList } from "../../_components/charts/bar-list.tsx";
import { ChartFrame, type FrameProps } from "../../_components/charts/chart-frame.tsx";
import { percent, Plot, type Tick } from "../../_components/charts/plot.tsx";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { formatCompact, formatDay, formatNumber } from "../../_lib/format.ts";
import type { QueryRequest } from "../query-request.ts";
import type { QueryResult, Row } from "../use-query.ts";
import { cellReader, type ChartShape } from "./values.ts";

const MAX_MARKS = { bars: 40, points: 3000 };
const HEIGHT = 320;
const TICKS = 8;

interface ChartProps {
  result: QueryResult;
  shape: ChartShape;
  rows: readonly Row[];
  frame: FrameProps;
}

function Bars({ result, shape: { x, y }, rows, frame }: ChartProps): ReactNode {
  const { hrefWith } = useUrlState();
  const cellOf = cellReader(result);
  const bars = rows.map((row, at) => {
    const { text, entity } = cellOf(row[x], x);
    const others = row.flatMap((value, column) => (column === x || column === y ? [] : cellOf(value, column).text));
    // Without an entity behind it, a bar leads to the table. The fragment makes each link unique.
    const href = `${hrefWith(entity === undefined ? { view: "table" } : { entity })}#${at + 1}`;
    return { label: [text, ...others].join(" · "), value: Number(row[y]), href };
  });
  return <BarList {...frame} bars={bars} columns={[result.columns[x], result.columns[y]]} />;
}

function horizontalAxis(
  values: readonly number[],
  isTime: boolean,
): { place: (value: number) => number; ticks: Tick[] } {
  const [least = 0, most = 0] = extent(values);
  if (isTime) {
    const time = scaleUtc([least, most], [0.01, 0.99]).nice();
    return {
      place: time,
      ticks: time.ticks(TICKS).map((tick) => ({ at: time(tick), label: time.tickFormat()(tick) })),
    };
  }
  const linear = scaleLinear([least, most], [0.01, 0.99]).nice();
  // Without separators, as these are often years.
  const label = (tick: number): string => (Math.abs(tick) < 10_000 ? String(tick) : formatCompact(tick));
  return { place: linear, ticks: linear.ticks(TICKS).map((tick) => ({ at: linear(tick), label: label(tick) })) };
}

function Points({ result: { columns }, shape: { x, y }, rows, frame }: ChartProps): ReactNode {
  const isTime = rows[0][x] instanceof Date;
  const points = rows.map((row) => [Number(row[x]), Number(row[y])]);
  const across = horizontalAxis(
    points.map(([value]) => value),
    isTime,
  );
  const [low = 0, high = 0] = extent([0, ...points.map(([, value]) => value)]);
  const up = scaleLinear([low, high], [HEIGHT, 8]).nice();
  const textOf = (value: number): string => (isTime ? formatDay(new Date(value).toISOString()) : String(value));
  // If no x value repeats, the points are a series, and get stems so that gaps show.
  const isSeries = new Set(points.map(([value]) => value)).size === points.length;
  return (
    <ChartFrame {...frame} table={{ columns: [columns[x], columns[y]], rows: points.map(([a, b]) => [textOf(a), b]) }}>
      <Plot
        label={frame.title}
        height={HEIGHT}
        xTicks={across.ticks}
        yTicks={up.ticks(5).map((tick) => ({ at: up(tick), label: formatCompact(tick) }))}
        xLabel={columns[x]}
        yLabel={columns[y]}
      >
        {points.map(([a, b], at) => {
          const left = percent(across.place(a));
          return (
            <g key={at} data-tip={`${textOf(a)}\n${columns[y]}: ${formatNumber(b)}`}>
              {isSeries && <line x1={left} x2={left} y1={up(0)} y2={up(b)} stroke={PLAIN_COLOUR} />}
              <circle cx={left} cy={up(b)} r={3.5} fill={PLAIN_COLOUR} fillOpacity={isSeries ? 1 : 0.55} />
            </g>
          );
        })}
      </Plot>
    </ChartFrame>
  );
}

export default function ChartView({
  result,
  shape,
  request,
}: {
  result: QueryResult;
  shape: ChartShape;
  request: QueryRequest;
}): ReactNode {
  const rows = result.rows.slice(0, MAX_MARKS[shape.kind]);
  const frame = {
    ...request,
    title: `${result.columns[shape.y]} by ${result.columns[shape.x]}`,
    note: rows.length < result.total && `The first ${formatNumber(rows.length)} of ${formatNumber(result.total)} rows.`,
  };
  const Chart = shape.kind === "bars" ? Bars : Points;
  return <Chart result={result} shape={shape} rows={rows} frame={frame} />;
}
