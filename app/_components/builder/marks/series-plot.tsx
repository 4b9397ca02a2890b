import { line, sum } from "d3";
import type { ReactNode } from "react";
import { labelWithUnit } from "../../../_lib/field-text.ts";
import { countOf } from "../../../_lib/format.ts";
import { type BinAxis, type Span, spanFilters } from "../../charts/bin-axis.ts";
import { BinCursor } from "../../charts/bin-cursor.tsx";
import { percent, Plot, StretchedSvg } from "../../charts/plot.tsx";
import { useUrlState } from "../../ui/navigation.tsx";
import { type Cell, cellLines, type ChartData, hrefAt } from "../chart-data.ts";
import { measureText } from "../measure.ts";
import styles from "./marks.module.css";
import { domainWithZero, type Segment, stackOf, verticalScale } from "./scales.ts";
import { SeriesLegend } from "./series-legend.tsx";

/** With more bins than this, columns have no gap between them. */
const DENSE = 150;
/** With no more bins than this, every point of a line has a dot. */
const SPARSE = 40;

type Scale = (value: number) => number;

function columnsPath(segments: readonly Segment[], y: Scale, isDrawn: (bin: number) => boolean): string {
  const gap = segments.length > DENSE ? 0 : segments.length < 6 ? 0.25 : 0.1;
  const column = ([from, to]: Segment, bin: number): string =>
    from === to || !isDrawn(bin)
      ? ""
      : `M${bin + gap} ${y(from).toFixed(1)}V${y(to).toFixed(1)}h${1 - 2 * gap}V${y(from).toFixed(1)}Z`;
  return segments.map(column).join("");
}

/** A line breaks where there is nothing to measure, so a point without neighbours needs a dot to be seen. */
function Line({ cells, colour, y }: { cells: readonly Cell[]; colour: string; y: Scale }): ReactNode {
  const hasValue = (bin: number): boolean => (cells[bin]?.value ?? null) !== null;
  const path = line<Cell>(
    (_, bin) => bin + 0.5,
    ({ value }) => y(value ?? 0),
  )
    .defined((_, bin) => hasValue(bin))
    .digits(1);
  const hasDot = (bin: number): boolean =>
    hasValue(bin) && (cells.length <= SPARSE || !(hasValue(bin - 1) || hasValue(bin + 1)));
  const dots = cells.map(({ value }, bin) => (hasDot(bin) ? `M${bin + 0.5} ${y(value ?? 0).toFixed(1)}v0` : ""));
  return (
    <g stroke={colour} fill="none" strokeLinecap="round" strokeLinejoin="round">
      <path d={path(cells) ?? ""} strokeWidth={cells.length > DENSE ? 1.25 : 2.25} />
      <path d={dots.join("")} strokeWidth={6} />
    </g>
  );
}

function describe(chart: ChartData, [first, last]: Span): string {
  const { group, split, cells, measure, noun } = chart;
  const [start, end] = [group.buckets[first], group.buckets[last]];
  if (first < last) {
    const count = sum(group.buckets.slice(first, last + 1), (bucket) => bucket.count);
    return `${start.label} to ${end.label}\n${countOf(count, noun)}`;
  }
  const series = split?.buckets.map(({ label }, row) => `${label}: ${measureText(measure, cells[row][first].value)}`);
  return [start.label, ...(series ?? []), ...cellLines(chart, start)].join("\n");
}

interface SeriesPlotProps {
  chart: ChartData;
  axis: BinAxis;
  /** Of the marks, if there is no split. */
  colour: string;
  height: number;
  /** The bins that the page is filtered to. Columns outside them fade. */
  selection?: Span;
}

/** Columns, stacked columns or lines along an axis of time or numbers. Dragging across it filters the page. */
export function SeriesPlot({ chart, axis, colour, height, selection }: SeriesPlotProps): ReactNode {
  const { type, title, group, split, cells, measure } = chart;
  const { update, navigate } = useUrlState();
  const count = group.buckets.length;
  const stacks = group.buckets.map((_, bin) => stackOf(cells.map((row) => row[bin].value)));
  const drawn = type === "lines" ? cells.flat().map(({ value }) => value) : stacks.flat(2);
  const { y, yTicks } = verticalScale(domainWithZero(drawn), height, measure);
  const [first, last] = selection ?? [0, count];
  const isSelected = (bin: number): boolean => bin >= first && bin <= last;
  const cursor = (
    <BinCursor
      label={title}
      counts={group.buckets.map((bucket) => bucket.count)}
      describe={(span) => describe(chart, span)}
      verb="filter"
      onOpen={(bin) => group.buckets[bin].count > 0 && navigate(hrefAt(chart, { group: bin }))}
      onBrush={(span) => update({ [axis.parameter]: spanFilters(axis, span), offset: null })}
    />
  );
  return (
    <>
      <SeriesLegend chart={chart} />
      <Plot
        label={title}
        {...{ height, yTicks }}
        xTicks={axis.ticks}
        xLabel={group.label}
        yLabel={labelWithUnit(measure)}
        overlay={cursor}
      >
        {selection && (
          <rect
            className={styles.selection}
            x={percent(first / count)}
            width={percent((last + 1 - first) / count)}
            height={height}
          />
        )}
        <StretchedSvg width={count} height={height}>
          {cells.map((row, series) => {
            const paint = split?.buckets[series].colour ?? colour;
            if (type === "lines") return <Line key={series} cells={row} colour={paint} y={y} />;
            const segments = stacks.map((stack) => stack[series]);
            return (
              <g key={series} fill={paint}>
                <path d={columnsPath(segments, y, isSelected)} />
                <path d={columnsPath(segments, y, (bin) => !isSelected(bin))} opacity={0.3} />
              </g>
            );
          })}
        </StretchedSvg>
      </Plot>
    </>
  );
}
