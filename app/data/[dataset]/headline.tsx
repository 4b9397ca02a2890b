import { greatest } from "d3";
import type { ReactNode } from "react";
import type { Aggregate } from "../../../lib/resources/model/aggregate-shapes.ts";
import { type ChartData, hrefAt } from "../../_components/builder/chart-data.ts";
import { findMeasure, inSentence, type Measure, measureText } from "../../_components/builder/measure.ts";
import { filteredSpan } from "../../_components/charts/bin-axis.ts";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { type Figure, Figures } from "../../_components/ui/page-parts.tsx";
import { compactText } from "../../_lib/field-text.ts";
import { formatNumber, formatShare } from "../../_lib/format.ts";
import { filtersOn, listHref, type Selection } from "../../_lib/selection.ts";

/** A longer figure is abbreviated, and is given in full beneath. */
const MOST_CHARACTERS = 10;

/** The main measure, and a second one of the same field that sets it in scale. */
export function headlineMeasures(selection: Selection, measure: Measure): Measure[] {
  if (!measure.field) return [];
  const second = findMeasure(selection, `${measure.statistic === "mean" ? "max" : "mean"}:${measure.field}`);
  return second ? [measure, second] : [measure];
}

function measureFigure(measure: Measure, value: unknown): Figure {
  const text = measureText(measure, typeof value === "number" ? value : null);
  if (text.length <= MOST_CHARACTERS)
    return { label: measure.label, value: text, note: measure.statistic === "mean" && "per row" };
  return { label: measure.label, value: compactText(measure, Number(value)), note: text };
}

/** The bucket with the highest measure, among those that the page's filters select. */
function topFigure(selection: Selection, chart: ChartData): Figure {
  const { group, measure } = chart;
  const label = `Top ${group.interval ?? inSentence(group.label)}`;
  const own = filtersOn(selection, group.parameter);
  const [first, last] = (group.axis && filteredSpan(group.axis, own)) ?? [0, Infinity];
  const isFiltered = !group.axis && own.length > 0;
  const candidates = group.buckets.filter(
    ({ count, value, selected }, at) =>
      count > 0 && value !== null && at >= first && at <= last && (selected || !isFiltered),
  );
  const top = greatest(candidates, ({ value }) => value);
  if (!top) return { label, value: "–" };
  const value = <SiteLink href={hrefAt(chart, { group: group.buckets.indexOf(top) })}>{top.label}</SiteLink>;
  return { label, value, note: `${measureText(measure, top.value)}${measure.field ? "" : ` ${selection.noun.many}`}` };
}

interface HeadlineProps {
  selection: Selection;
  measures: readonly Measure[];
  /** The count and the measures of all the selected rows. */
  totals: Aggregate["items"][number];
  overTime?: ChartData;
  category?: ChartData;
}

export function Headline({ selection, measures, totals, overTime, category }: HeadlineProps): ReactNode {
  const [count, { total, fields }] = [Number(totals.count), selection.resource];
  const rows: Figure = {
    label: "Rows",
    value: <SiteLink href={listHref(selection)}>{formatNumber(count)}</SiteLink>,
    note:
      count === total
        ? `in ${formatNumber(fields.length)} ${fields.length === 1 ? "column" : "columns"}`
        : `${formatShare(count / total)} of all ${formatNumber(total)}`,
  };
  const tops = [overTime, category].flatMap((chart) => (chart ? topFigure(selection, chart) : []));
  return (
    <Figures figures={[rows, ...measures.map((measure) => measureFigure(measure, totals[measure.term])), ...tops]} />
  );
}
