// What the server hands to a chart. Two dimensions divide the members into buckets, and their buckets cross in cells:
//
//                    group: Jan 2024    Feb 2024
//   split: north     cells[0][0]        cells[0][1]      split.buckets[0]
//          south     cells[1][0]        cells[1][1]      split.buckets[1]
//                    group.buckets[0]   group.buckets[1]  total
//
// Each bucket has its own measure, as the totals of a mean or a median do not follow from the cells.

import type { Interval } from "../../../lib/stats/periods.ts";
import { countOf, type Noun } from "../../_lib/format.ts";
import { type ParamChanges, withParams } from "../../_lib/urls.ts";
import type { BinAxis } from "../charts/bin-axis.ts";
import type { TableData } from "../charts/chart-table.tsx";
import { type Measure, measureText } from "./measure.ts";
import type { ChartType } from "./question.ts";

/** The measure of some members, and how many they are. */
export interface Cell {
  readonly value: number | null;
  readonly count: number;
}

export interface Bucket extends Cell {
  readonly label: string;
  /** The values of its dimension's parameter that list its members. */
  readonly filters: readonly string[];
  /** Of a category that has a value: that value, as a filter writes it. */
  readonly category?: string;
  readonly colour?: string;
  /** Set if choosing the bucket filters this page. */
  readonly toggle?: ParamChanges;
  readonly selected?: boolean;
}

export interface Dimension {
  readonly label: string;
  readonly parameter: string;
  readonly buckets: readonly Bucket[];
  /** Set for time and numbers, whose buckets are the bins of this axis. */
  readonly axis?: BinAxis;
  readonly interval?: Interval;
  /** The intervals that would give a readable chart. */
  readonly intervals?: readonly Interval[];
}

/** Says what a chart leaves out, and where that is listed. */
export interface Omission {
  readonly text: string;
  readonly href?: string;
}

export interface Point {
  readonly label: string;
  readonly href: string;
  readonly x: number;
  readonly y: number;
}

export interface ChartData {
  readonly type: ChartType;
  readonly title: string;
  readonly measure: Measure;
  readonly noun: Noun;
  /** The list of all the members that the chart is about. */
  readonly listHref: string;
  readonly group: Dimension;
  readonly split?: Dimension;
  /** By the split's bucket, then by the group's. Without a split there is one row. */
  readonly cells: readonly (readonly Cell[])[];
  /** For a pivot table. */
  readonly total?: Cell;
  /** For a scatter plot of few enough members, which then has no buckets. */
  readonly scatter?: { readonly points: readonly Point[]; readonly x: Measure; readonly y: Measure };
  readonly omissions: readonly Omission[];
  readonly query: string;
  readonly args?: string;
}

/** A bucket of the group, of the split, or of both, by their places. */
export interface Place {
  readonly group?: number;
  readonly split?: number;
}

function bucketsAt(chart: ChartData, place: Place): { parameter: string; bucket: Bucket }[] {
  return (["group", "split"] as const).flatMap((name) => {
    const [dimension, at] = [chart[name], place[name]];
    return dimension && at !== undefined ? [{ parameter: dimension.parameter, bucket: dimension.buckets[at] }] : [];
  });
}

export function cellAt(chart: ChartData, place: Place): Cell {
  if (place.group !== undefined && place.split !== undefined) return chart.cells[place.split][place.group];
  return bucketsAt(chart, place).at(0)?.bucket ?? chart.total ?? { value: null, count: 0 };
}

/** The list of the members there. */
export function hrefAt(chart: ChartData, place: Place): string {
  const filters = bucketsAt(chart, place).map(({ parameter, bucket }) => [parameter, bucket.filters] as const);
  return withParams(chart.listHref, Object.fromEntries(filters));
}

/** The measure and the count, as lines of a tooltip. */
export function cellLines({ measure, noun }: ChartData, { value, count }: Cell): string[] {
  return [
    ...(measure.term === "count" ? [] : [`${measure.label}: ${measureText(measure, value)}`]),
    countOf(count, noun),
  ];
}

export function tipAt(chart: ChartData, place: Place): string {
  const heading = bucketsAt(chart, place).map(({ bucket }) => bucket.label);
  return [heading.join(" · "), ...cellLines(chart, cellAt(chart, place))].join("\n");
}

export function tableOf(chart: ChartData): TableData {
  const { type, measure, group, split, cells, scatter, total } = chart;
  if (scatter) {
    const rows = scatter.points.map(({ label, x, y }) => [label, x, y]);
    return {
      columns: [measure.label, scatter.x.label, scatter.y.label],
      rows,
      hrefs: scatter.points.map(({ href }) => href),
    };
  }
  const series = split?.buckets ?? [];
  const hasTotals = type === "pivot";
  const own = (cell: Cell): (number | null)[] => (hasTotals || !split ? [cell.value] : []);
  const rows = group.buckets.map((bucket, at) => [
    bucket.label,
    ...series.map((_, row) => cells[row][at].value),
    ...own(bucket),
  ]);
  return {
    columns: [
      group.label,
      ...series.map(({ label }) => label),
      ...(!split ? [measure.label] : hasTotals ? ["All"] : []),
    ],
    rows: total ? [...rows, ["All", ...series.map(({ value }) => value), total.value]] : rows,
    hrefs: group.buckets.map(({ count }, at) => (count > 0 ? hrefAt(chart, { group: at }) : undefined)),
    numberText: (value) => measureText(measure, value),
  };
}
