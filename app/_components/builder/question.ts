// What a chart asks, as a page's URL holds it:
//
//   ?chart.measure=sum:amount&chart.group=placed:month&chart.split=region&chart.type=lines

import { splitTerm } from "../../../lib/resources/model/aggregate-syntax.ts";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { type Interval, INTERVALS } from "../../../lib/stats/periods.ts";
import { isNumeric, isTemporal } from "../../_lib/field-text.ts";
import { allFields, type Selection } from "../../_lib/selection.ts";
import { countMeasure, findMeasure, type Measure } from "./measure.ts";

export const CHART_TYPES = {
  bars: "Bars",
  stacked: "Stacked bars",
  lines: "Lines",
  heat: "Heat map",
  scatter: "Scatter plot",
  pivot: "Pivot table",
} as const;
export type ChartType = keyof typeof CHART_TYPES;

/** A field that divides the members. A time gets a fitting interval unless one is given. */
export interface Grouping {
  readonly field: FieldDescription;
  readonly interval?: Interval;
}

export interface ChartQuestion {
  readonly measure: Measure;
  readonly group: Grouping;
  readonly split?: Grouping;
  readonly type: ChartType;
  readonly timeZone?: string;
}

export type ScaleKind = "category" | "time" | "number";

export const kindOf = (field: FieldDescription): ScaleKind =>
  isTemporal(field) ? "time" : isNumeric(field) ? "number" : "category";

export const groupableFields = (selection: Selection): FieldDescription[] =>
  allFields(selection).filter(({ parts }) => !parts);

function findGrouping(selection: Selection, term: string | null): Grouping | undefined {
  const [name, step] = splitTerm(term ?? "");
  const field = groupableFields(selection).find((candidate) => candidate.name === name);
  return field && { field, interval: INTERVALS.find((interval) => interval === step) };
}

/** The types of chart that can answer a question, the most fitting first. */
export function fittingTypes({ measure, group, split }: Omit<ChartQuestion, "type">): ChartType[] {
  const kind = kindOf(group.field);
  if (!split) {
    if (kind === "category") return ["bars", "pivot"];
    return kind === "time" && !measure.additive ? ["lines", "bars", "pivot"] : ["bars", "lines", "pivot"];
  }
  if (kindOf(split.field) !== "category") {
    const hasPoints = [group, split].every(({ field }) => isNumeric(field) && !field.many);
    return hasPoints && measure.term === "count" ? ["scatter", "heat", "pivot"] : ["heat", "pivot"];
  }
  // A member with several values would be in a stack several times.
  const stacked: ChartType[] = measure.additive && !split.field.many ? ["stacked"] : [];
  if (kind === "category") return [...stacked, "heat", "pivot"];
  return kind === "time" ? ["lines", ...stacked, "heat", "pivot"] : [...stacked, "lines", "heat", "pivot"];
}

/** Undefined until a group is chosen. What the resource lacks, or what does not fit, is passed over. */
export function questionOf(selection: Selection, params: URLSearchParams): ChartQuestion | undefined {
  const group = findGrouping(selection, params.get("chart.group"));
  if (!group) return undefined;
  const second = findGrouping(selection, params.get("chart.split"));
  const split = second?.field === group.field ? undefined : second;
  const measure = findMeasure(selection, params.get("chart.measure")) ?? countMeasure(selection);
  const types = fittingTypes({ measure, group, split });
  const type = types.find((candidate) => candidate === params.get("chart.type")) ?? types[0];
  return { measure, group, split, type, timeZone: params.get("chart.time-zone") || undefined };
}

export const groupingTerm = ({ field, interval }: Grouping): string =>
  interval ? `${field.name}:${interval}` : field.name;

/** The parameters from which `questionOf` reads this question. */
export function questionParams({
  measure,
  group,
  split,
  type,
  timeZone,
}: ChartQuestion): Record<string, string | undefined> {
  return {
    "chart.measure": measure.term,
    "chart.group": groupingTerm(group),
    "chart.split": split && groupingTerm(split),
    "chart.type": type,
    "chart.time-zone": timeZone,
  };
}
