import type { ExportTable } from "../../http/formats/tables.ts";
import { defineRoute } from "../../http/route.ts";
import { type Histogram, histogramParameters, histogramShape } from "../model/shapes.ts";
import { everyMember } from "../read/views.ts";
import { countedFieldOf } from "../stats/counted-field.ts";
import { histogramOf } from "../stats/histogram.ts";
import { selectionOf } from "./reading.ts";
import { ANY_FILTERS, FILTERS } from "./schemas.ts";
import { catalogAt } from "./service.ts";

export const histogramRoute = defineRoute({
  name: "histogram",
  method: "GET",
  path: "/api/stats/histogram",
  tag: "Resources",
  summary: "Count any attribute's values in bins",
  description: `Bins of time have no gaps: an empty month is there with 0. Every series has the same bins.\n\n${FILTERS}`,
  access: "read",
  query: histogramParameters.extend(ANY_FILTERS),
  response: histogramShape,
  example: { query: { attribute: "debut/month", interval: "decade", "split-by": "alignment" } },
  async handle(context) {
    const { query, settings } = context;
    const { db, catalog } = await catalogAt(context);
    const { resource, field } = countedFieldOf(db, catalog, query.attribute, query.resource);
    const selection = await selectionOf(context, everyMember(db, resource), Object.keys(histogramParameters.shape));
    return {
      resource: catalog.resources.includes(resource) ? resource.name : null,
      ...histogramOf(selection, field, query, settings.MAX_BINS),
    };
  },
  toTable: (histogram) => tableOf(histogram as Histogram),
});

/** A row for each bin, or for each bin of each series. */
function tableOf({ bins, series, measure }: Histogram): ExportTable {
  const measured = measure !== "count";
  const columns = ["key", "label", "count", ...(measured ? [measure] : [])];
  const row = (index: number, count: number, value: number | null | undefined): unknown[] => [
    ...[bins[index].key, bins[index].label, count],
    ...(measured ? [value] : []),
  ];
  if (!series) return { name: "histogram", columns, rows: bins.map((bin, index) => row(index, bin.count, bin.value)) };
  const rows = series.flatMap(({ key, counts, values }) =>
    counts.map((count, index) => [key, ...row(index, count, values?.[index])]),
  );
  return { name: "histogram", columns: ["series", ...columns], rows };
}
