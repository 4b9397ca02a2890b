import type { ReactNode } from "react";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { facetsOf } from "../../_components/resource/field-charts.tsx";
import { FilterBar } from "../../_components/resource/filter-bar.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { Pager } from "../../_components/ui/pager.tsx";
import { isNumeric, isTemporal } from "../../_lib/field-text.ts";
import { integerParam, type Selection } from "../../_lib/selection.ts";
import { read } from "../../_server/api.ts";
import { type Column, ColumnCard, columnQueries } from "./column-card.tsx";
import styles from "./dataset.module.css";
import { LazyColumn } from "./lazy-column.tsx";

const COLUMNS_PER_PAGE = 24;
/** No field has a full stop in its name, so this is never a filter. */
const OFFSET = "charts.offset";
/** With more cells than this to summarise, the page would wait too long for them, and the browser asks instead. */
const MOST_CELLS_AT_ONCE = 150_000;

/** The order of the columns: dates, numbers, categories, then text. */
function rankOf(field: FieldDescription, key: string): number {
  if (isTemporal(field)) return 0;
  if (field.name === key) return 4;
  return field.type === "text" ? 3 : isNumeric(field) ? 1 : 2;
}

const LoadedColumn = withRouteErrors(async (column: Column) => {
  const queries = columnQueries(column);
  const [summary, histogram, list] = await Promise.all([
    read("aggregate", { query: queries.summary }),
    queries.histogram && read("histogram", { query: queries.histogram }),
    queries.list && read("listMembers", { params: { resource: column.selection.resource.name }, query: queries.list }),
  ]);
  return <ColumnCard {...column} {...{ summary, histogram, list }} />;
}, "part");

interface ColumnsSectionProps {
  selection: Selection;
  params: URLSearchParams;
  fields: readonly FieldDescription[];
}

/** Each column's summary and distribution. Each chart filters the others. */
export async function ColumnsSection({ selection, params, fields }: ColumnsSectionProps): Promise<ReactNode> {
  const { key, total: rows } = selection.resource;
  const first = integerParam(params, OFFSET, 0);
  const shown = fields.toSorted((a, b) => rankOf(a, key) - rankOf(b, key)).slice(first, first + COLUMNS_PER_PAGE);
  const isLarge = rows * shown.length > MOST_CELLS_AT_ONCE;
  const [{ total }, log] = await Promise.all([
    facetsOf(selection, [], 0),
    isLarge ? read("transactions", { query: { limit: 0 } }) : undefined,
  ]);
  return (
    <Section
      id="charts"
      title="Column by column"
      lead="What each column holds among the rows selected. Click a bar or drag across a histogram to filter the others."
    >
      <div>
        <FilterBar selection={selection} total={total} sticky />
        <div className={`columns ${styles.columns}`}>
          {shown.map((field) => (
            <div key={field.name} data-wide={field.type === "month" || undefined}>
              {log ? (
                <LazyColumn {...{ selection, field }} revision={log.total} />
              ) : (
                <LoadedColumn {...{ selection, field }} />
              )}
            </div>
          ))}
        </div>
      </div>
      <Pager total={fields.length} offset={first} limit={COLUMNS_PER_PAGE} param={OFFSET} scroll={false} />
    </Section>
  );
}
