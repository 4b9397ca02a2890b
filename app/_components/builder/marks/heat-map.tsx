import { extent, groups, range } from "d3";
import type { CSSProperties, ReactNode } from "react";
import { compactText } from "../../../_lib/field-text.ts";
import { percent, Plot, StretchedSvg } from "../../charts/plot.tsx";
import { SiteLink } from "../../ui/navigation.tsx";
import { ScrollArea } from "../../ui/scroll-area.tsx";
import { type Cell, cellAt, type ChartData, type Dimension, hrefAt, type Place } from "../chart-data.ts";
import { measureText } from "../measure.ts";
import { CellCursor, type Layout } from "./cell-cursor.tsx";
import styles from "./marks.module.css";

const ROW_HEIGHT = 28;
const PLOT_HEIGHT = 360;
const SHADES = 12;
/** With no more columns than this, a cell is wide enough for its figure. */
const LABELLED_COLUMNS = 13;
const CELL_CHARACTERS = 7;

interface Paint {
  readonly fill: string;
  readonly fillOpacity: number;
}

interface Shading {
  readonly low: number;
  readonly high: number;
  readonly paint: (value: number) => Paint;
}

const isFilled = ({ count, value }: Cell): boolean => count > 0 && value !== null;

/** From pale to strong across the values. If they have both signs, zero is palest and negative values are red. */
function shadingOf({ cells, measure }: ChartData): Shading {
  const [low = 0, high = 0] = extent(cells.flat().filter(isFilled), ({ value }) => value ?? undefined);
  const diverges = low < 0 && high > 0;
  const share = (value: number): number =>
    diverges ? Math.abs(value) / Math.max(-low, high) : high === low ? 1 : (value - low) / (high - low);
  // Counts and sums tend to have a few large cells, which would otherwise make all the others look empty.
  const strength = measure.additive ? (value: number): number => Math.sqrt(share(value)) : share;
  return {
    low,
    high,
    paint: (value) => ({
      fill: diverges && value < 0 ? "var(--data-red)" : "var(--data-blue)",
      fillOpacity: Number((0.15 + (0.85 * Math.round(strength(value) * SHADES)) / SHADES).toFixed(2)),
    }),
  };
}

interface CellsProps {
  chart: ChartData;
  layout: Layout;
  height: number;
  shading: Shading;
}

/** One path for each shade, so that thousands of cells are still a handful of elements. */
function Cells({ chart, layout: { rows, columns, placeAt }, height, shading }: CellsProps): ReactNode {
  const step = height / rows;
  const filled = range(rows * columns).flatMap((at) => {
    const [row, column] = [Math.floor(at / columns), at % columns];
    const cell = cellAt(chart, placeAt(row, column));
    return isFilled(cell) ? [{ row, column, value: cell.value ?? 0, paint: shading.paint(cell.value ?? 0) }] : [];
  });
  const isLabelled = columns <= LABELLED_COLUMNS && step >= ROW_HEIGHT;
  const fitInFull =
    isLabelled && filled.every(({ value }) => measureText(chart.measure, value).length <= CELL_CHARACTERS);
  const cellText = (value: number): string => (fitInFull ? measureText : compactText)(chart.measure, value);
  const square = ({ row, column }: (typeof filled)[number]): string =>
    `M${column} ${(row * step).toFixed(1)}h1v${step.toFixed(1)}h-1Z`;
  return (
    <g aria-hidden="true">
      <StretchedSvg width={columns} height={height}>
        {groups(filled, ({ paint }) => `${paint.fill} ${paint.fillOpacity}`).map(([shade, same]) => (
          <path
            key={shade}
            d={same.map(square).join("")}
            {...same[0].paint}
            stroke="var(--ground)"
            strokeWidth={columns > 80 ? 0 : 1}
          />
        ))}
      </StretchedSvg>
      {isLabelled &&
        filled.map(({ row, column, value, paint }) => (
          <text
            key={`${row} ${column}`}
            x={percent((column + 0.5) / columns)}
            y={(row + 0.5) * step}
            dy="0.35em"
            className={styles.figure}
            data-strong={paint.fillOpacity > 0.7}
            data-axis={(chart.group.axis ?? chart.split?.axis) && ""}
          >
            {cellText(value)}
          </text>
        ))}
    </g>
  );
}

function ColourKey({
  chart: { measure },
  shading: { low, high, paint },
}: Pick<CellsProps, "chart" | "shading">): ReactNode {
  return (
    <p className={styles.key}>
      <b>{measure.label}</b>
      <span>{measureText(measure, low)}</span>
      <svg width={8 * 18} height={10} aria-hidden="true">
        {range(8).map((at) => (
          <rect key={at} x={at * 18} width={17} height={10} {...paint(low + ((high - low) * at) / 7)} />
        ))}
      </svg>
      <span>{measureText(measure, high)}</span>
    </p>
  );
}

/** Both dimensions are axes, so the chart is a plot, and the split's values rise upwards. */
function AxesGrid({ chart, split, shading }: { chart: ChartData; split: Dimension; shading: Shading }): ReactNode {
  const { group } = chart;
  const rows = split.buckets.length;
  const layout = {
    rows,
    columns: group.buckets.length,
    placeAt: (row: number, column: number) => ({ group: column, split: rows - 1 - row }),
  };
  return (
    <Plot
      label={chart.title}
      height={PLOT_HEIGHT}
      xTicks={group.axis?.ticks ?? []}
      yTicks={split.axis?.ticks.map(({ at, label }) => ({ at: (1 - at) * PLOT_HEIGHT, label })) ?? []}
      xLabel={group.label}
      yLabel={split.label}
      overlay={<CellCursor chart={chart} layout={layout} />}
    >
      <Cells {...{ chart, layout, shading }} height={PLOT_HEIGHT} />
    </Plot>
  );
}

/** Each category has a named row. The other dimension runs across, as an axis or as named columns. */
function NamedGrid({ chart, split, shading }: { chart: ChartData; split: Dimension; shading: Shading }): ReactNode {
  const [downName, acrossName] = chart.group.axis ? (["split", "group"] as const) : (["group", "split"] as const);
  const [down, across] = chart.group.axis ? [split, chart.group] : [chart.group, split];
  const placeAt = (row: number, column: number): Place => ({ [downName]: row, [acrossName]: column });
  const layout = { rows: down.buckets.length, columns: across.buckets.length, placeAt };
  const height = layout.rows * ROW_HEIGHT;
  const sizes = {
    "--columns": across.axis ? 0 : layout.columns,
    "--row-height": `${ROW_HEIGHT}px`,
  } as CSSProperties;
  return (
    <ScrollArea label={chart.title}>
      <div className={styles.namedGrid} style={sizes}>
        <b>{down.label}</b>
        <div className={styles.columnLabels} data-axis={across.axis && ""}>
          {across.axis?.ticks.map(({ at, label }) => (
            <span key={at} style={{ left: percent(at) }}>
              {label}
            </span>
          )) ?? across.buckets.map(({ label }, column) => <span key={column}>{label}</span>)}
        </div>
        <div className={styles.rowLabels}>
          {down.buckets.map(({ label }, row) => (
            <SiteLink key={row} href={hrefAt(chart, { [downName]: row })} className={styles.rowLabel}>
              {label}
            </SiteLink>
          ))}
        </div>
        <div className={styles.cells}>
          <svg width="100%" height={height} aria-hidden="true">
            <Cells {...{ chart, layout, height, shading }} />
          </svg>
          <CellCursor chart={chart} layout={layout} />
        </div>
        <b className={styles.acrossLabel}>{across.label}</b>
      </div>
    </ScrollArea>
  );
}

/** A cell for each pair of buckets, shaded by its measure. It also draws a scatter plot that is too dense for points. */
export function HeatMap({ chart, split }: { chart: ChartData; split: Dimension }): ReactNode {
  const shading = shadingOf(chart);
  const Grid = chart.group.axis && split.axis ? AxesGrid : NamedGrid;
  return (
    <>
      <ColourKey chart={chart} shading={shading} />
      <Grid {...{ chart, split, shading }} />
    </>
  );
}
