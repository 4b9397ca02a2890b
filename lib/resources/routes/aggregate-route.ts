import { isTableFormat } from "../../http/formats/negotiate.ts";
import { tableResponse } from "../../http/formats/tables.ts";
import { nextPage, pageRangeOf } from "../../http/paging.ts";
import { defineRoute, type Encodable } from "../../http/route.ts";
import { type Aggregate, aggregateParameters, aggregateShape } from "../model/aggregate-shapes.ts";
import { cellOf } from "../read/export.ts";
import { everyMember } from "../read/views.ts";
import { aggregateOf } from "../stats/aggregate/aggregate.ts";
import { LIST_FORMATS, selectionOf } from "./reading.ts";
import { ANY_FILTERS, FILTERS } from "./schemas.ts";
import { resourceAt } from "./service.ts";

export const aggregateRoute = defineRoute({
  name: "aggregate",
  method: "GET",
  path: "/api/stats/aggregate",
  tag: "Resources",
  summary: "Sum, count or average a resource's members, by group",
  description: `Periods of time have no gaps, and members without a value form the group \`null\`.\n\n${FILTERS}`,
  access: "read",
  query: aggregateParameters.extend(ANY_FILTERS),
  response: aggregateShape,
  formats: LIST_FORMATS,
  example: {
    query: { resource: "heroes", "group-by": ["alignment,debut/month:decade"], measure: ["count,mean:height"] },
  },
  async handle(context) {
    const { query, format, settings } = context;
    const { db, resource } = await resourceAt(context, query.resource);
    const selection = await selectionOf(context, everyMember(db, resource), Object.keys(aggregateParameters.shape));
    const { offset = 0, limit = Infinity } = query;
    const pageRange = isTableFormat(format) ? { offset, limit } : pageRangeOf(context);
    const { groups, measures, rows, total, about } = await aggregateOf(selection, query, pageRange, settings);
    const columns = [...groups, ...measures];
    const names = columns.map(({ key }) => key);
    if (isTableFormat(format)) {
      const cells = (row: (typeof rows)[number]): unknown[] =>
        columns.map(({ field }, at) =>
          field && (format === "csv" || format === "tsv") ? cellOf(field, row[at]) : row[at],
        );
      return tableResponse({ name: `${resource.name}-aggregate`, columns: names, rows: rows.map(cells) }, format);
    }
    const items = rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
    const next = await nextPage(context, pageRange, total);
    return { items: items as Encodable<Aggregate["items"]>, total, next, ...about };
  },
});
