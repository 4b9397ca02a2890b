import type { ReactNode } from "react";
import { joinList } from "../../../lib/resources/model/filter-syntax.ts";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { capitalised } from "../../_lib/format.ts";
import { fieldsNamed, type Selection, integerParam } from "../../_lib/selection.ts";
import { timeParamsOf, withParams } from "../../_lib/urls.ts";
import { ParamLink } from "../ui/navigation.tsx";
import { Pager } from "../ui/pager.tsx";
import { withRouteErrors } from "../shell/route-errors.tsx";
import { EmptyState } from "../ui/states.tsx";
import { FacetPanel } from "./facet-panel.tsx";
import { facetsOf } from "./field-charts.tsx";
import { clearFilters, FilterBar } from "./filter-bar.tsx";
import styles from "./resource.module.css";
import { ResultTable } from "./result-table.tsx";
import { SearchField } from "./search-field.tsx";

const PAGE_SIZE = 40;
const FACET_SIZE = 6;

interface ResourceExplorerProps {
  selection: Selection;
  /** The page's parameters, for `order-by` and `offset`. */
  params: URLSearchParams;
  columns: readonly FieldDescription[];
  facets: readonly FieldDescription[];
  /** Where members have pages of their own, the path that those are under. */
  memberPath?: string;
  searchHint?: string;
  /** Shown beside the export button. */
  actions?: ReactNode;
}

async function Explorer(props: ResourceExplorerProps): Promise<ReactNode> {
  const { selection, params, memberPath, searchHint, actions } = props;
  const { resource, noun } = selection;
  const orderBy = params.get("order-by") || undefined;
  const offset = integerParam(params, "offset", 0);
  // A field that the rows are sorted by always gets a column.
  const sortedBy = fieldsNamed(resource, orderBy?.split(",").map((term) => term.split(":")[0]) ?? []);
  const columns = [...new Set([...props.columns, ...sortedBy])];
  const fields = joinList([...new Set([resource.key, ...columns.map(({ name }) => name)])]);

  const page = { "order-by": orderBy, offset, limit: PAGE_SIZE, fields };
  const { items, total, facets } = await facetsOf(selection, props.facets, FACET_SIZE, page);
  const listUrl = withParams(resource.path, { ...selection.filters, ...timeParamsOf(params) });

  return (
    <div className={facets.length > 0 ? styles.explorer : "stack"}>
      <div className={styles.search}>
        <SearchField label={`Search these ${noun.many}`} placeholder={searchHint} />
      </div>
      {facets.length > 0 && (
        <div className={styles.facets}>
          <FacetPanel
            listUrl={listUrl}
            facets={facets.map(({ field, facet: { values, distinct } }) => ({ field, facet: { values, distinct } }))}
          />
        </div>
      )}
      <div className={`stack ${styles.found}`}>
        <FilterBar selection={selection} total={total}>
          {actions}
          <a
            className="button small"
            href={withParams(listUrl, { "order-by": orderBy, format: "csv" })}
            download={`${resource.name}.csv`}
          >
            Export CSV
          </a>
          <a
            className="button small"
            href={withParams(listUrl, { "order-by": orderBy, format: "xlsx" })}
            download={`${resource.name}.xlsx`}
          >
            Export Excel
          </a>
        </FilterBar>
        {items.length > 0 ? (
          <ResultTable
            label={capitalised(noun.many)}
            {...{ columns, items, memberPath, orderBy }}
            keyField={resource.key}
          />
        ) : (
          <EmptyState title={total === 0 ? `No ${noun.many} match` : "This page is past the end of the list"}>
            <ParamLink changes={total === 0 ? clearFilters(selection) : { offset: null }} className="button">
              {total === 0 ? "Clear the search and filters" : "Go to the first page"}
            </ParamLink>
          </EmptyState>
        )}
        <Pager total={total} offset={offset} limit={PAGE_SIZE} />
      </div>
    </div>
  );
}

/** Search, facets, a sortable table, paging and export, for any resource. */
export const ResourceExplorer = withRouteErrors(Explorer, "part");
