import type { ReactNode } from "react";
import type { Aggregate } from "../../../lib/resources/model/aggregate-shapes.ts";
import type { FieldDescription, Histogram, ListResponse } from "../../../lib/resources/model/shapes.ts";
import { HistogramChart } from "../../_components/charts/histogram.tsx";
import { FacetChart } from "../../_components/resource/facet-chart.tsx";
import { cellText, isNumeric, isTemporal } from "../../_lib/field-text.ts";
import { formatDay, formatNumber } from "../../_lib/format.ts";
import { aggregateQuery, listHref, type Selection, without } from "../../_lib/selection.ts";

const MAX_BARS = 8;

export interface Column {
  readonly selection: Selection;
  readonly field: FieldDescription;
}

type Query = Record<string, string | number | readonly string[] | undefined>;

/** The parameters for the aggregate route, and for the histogram or the list route. Each key occurs once, so it is charted only if it has an order. */
export function columnQueries({ selection, field }: Column): { summary: Query; histogram?: Query; list?: Query } {
  const { name, parameter, type } = field;
  const hasRange = isNumeric(field) || isTemporal(field);
  const statistics = ["count", "distinct", ...(hasRange ? ["min", "max"] : [])];
  const summary = aggregateQuery(selection, {
    measure: ["count", ...statistics.map((statistic) => `${statistic}:${name}`)],
  });
  if (hasRange) {
    const subject = {
      resource: selection.resource.name,
      attribute: name,
      axis: "all",
      interval: type === "month" ? type : undefined,
    };
    return { summary, histogram: { ...without(selection, parameter).filters, ...subject } };
  }
  if (name === selection.resource.key) return { summary };
  return { summary, list: { ...selection.filters, limit: 0, facets: name, "facet-limit": MAX_BARS } };
}

export interface ColumnAnswers {
  readonly summary: Aggregate;
  readonly histogram?: Histogram;
  readonly list?: ListResponse;
}

/** "12 missing · 340 distinct · $1.00 to $999.99" */
function summaryText({ selection, field }: Column, { items: [item] }: Aggregate): string {
  const of = (statistic: string): unknown => item[`${statistic}:${field.name}`] ?? null;
  const missing = Number(item.count) - Number(of("count"));
  const endText = (end: unknown): string => {
    if (field.type === "instant") return formatDay(String(end));
    return field.name === selection.resource.key && isNumeric(field) ? String(end) : cellText(field, end);
  };
  const ends = new Set([of("min"), of("max")].filter((end) => end !== null).map(endText));
  const counts = [
    missing === 0 ? "None missing" : `${formatNumber(missing)} missing`,
    `${formatNumber(Number(of("distinct")))} distinct`,
  ];
  return [...counts, [...ends].join(" to ")].filter(Boolean).join(" · ");
}

/** A column's summary and its distribution. */
export function ColumnCard({ selection, field, summary, histogram, list }: Column & ColumnAnswers): ReactNode {
  const subtitle = summaryText({ selection, field }, summary);
  const facet = list?.facets?.[field.name];
  if (facet) return <FacetChart {...{ selection, field, facet, subtitle }} />;
  if (histogram) {
    const all = listHref(without(selection, field.parameter));
    return <HistogramChart histogram={histogram} subtitle={subtitle} listHref={all} noun={selection.noun} />;
  }
  return (
    <div>
      <h3>{field.label}</h3>
      <p className="small muted">{subtitle} · the key</p>
    </div>
  );
}
