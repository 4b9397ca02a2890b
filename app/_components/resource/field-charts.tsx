import { joinList } from "../../../lib/resources/model/filter-syntax.ts";
import type { Facet, FieldDescription, Histogram, ListResponse } from "../../../lib/resources/model/shapes.ts";
import { isNumeric, isTemporal } from "../../_lib/field-text.ts";
import { listHref, type Selection } from "../../_lib/selection.ts";
import { read } from "../../_server/api.ts";
import { HistogramChart, type HistogramProps } from "../charts/histogram.tsx";
import { withRouteErrors } from "../shell/route-errors.tsx";
import { FacetChart } from "./facet-chart.tsx";

/** A field's distribution under every filter but its own, on an axis that filters do not move. */
export function linkedHistogram(
  selection: Selection,
  field: FieldDescription,
  options: { interval?: Histogram["interval"]; bins?: number; from?: number } = {},
): Promise<Histogram> {
  const subject = { resource: selection.resource.name, attribute: field.name, axis: "all" };
  return read("histogram", { query: { ...selection.filters, [field.parameter]: undefined, ...subject, ...options } });
}

export function linkedProps(selection: Selection, field: FieldDescription): Pick<HistogramProps, "listHref" | "noun"> {
  return { listHref: listHref(selection, { [field.parameter]: null }), noun: selection.noun };
}

export interface FieldFacet {
  readonly field: FieldDescription;
  readonly facet: Facet;
}

/** How many members are selected, the commonest values of some fields among them, and a page of them if asked. */
export async function facetsOf(
  selection: Selection,
  fields: readonly FieldDescription[],
  most: number,
  page: Readonly<Record<string, string | number | undefined>> = { limit: 0 },
): Promise<{ items: ListResponse["items"]; total: number; facets: FieldFacet[] }> {
  const {
    items,
    total,
    facets = {},
  } = await read("listMembers", {
    params: { resource: selection.resource.name },
    query: {
      ...selection.filters,
      ...page,
      facets: joinList(fields.map(({ name }) => name)) || undefined,
      "facet-limit": most,
    },
  });
  return { items, total, facets: fields.map((field) => ({ field, facet: facets[field.name] })) };
}

const MAX_BARS = 8;

interface FieldChartProps {
  selection: Selection;
  field: FieldDescription;
  /** For a histogram: about how many bins it gets, where its axis starts, and its height. */
  bins?: number;
  from?: number;
  height?: number;
}

/** A histogram for numbers and dates, bars for anything else. */
export const FieldChart = withRouteErrors(async ({ selection, field, bins, from, height }: FieldChartProps) => {
  if (!isNumeric(field) && !isTemporal(field)) {
    const { facets } = await facetsOf(selection, [field], MAX_BARS);
    return <FacetChart selection={selection} {...facets[0]} />;
  }
  const histogram = await linkedHistogram(selection, field, {
    bins,
    from,
    interval: field.type === "month" ? "month" : undefined,
  });
  return (
    <div style={{ gridColumn: field.type === "month" ? "1 / -1" : undefined }}>
      <HistogramChart
        histogram={{ ...histogram, unit: field.unit }}
        height={height}
        {...linkedProps(selection, field)}
      />
    </div>
  );
}, "part");
