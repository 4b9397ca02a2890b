import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { AdminsOnly, WriteLink } from "../../_components/editing/access.tsx";
import { facetsOf, FieldCharts } from "../../_components/resource/field-charts.tsx";
import { FilterBar } from "../../_components/resource/filter-bar.tsx";
import { ResourceExplorer } from "../../_components/resource/resource-explorer.tsx";
import { PageHeader, Section } from "../../_components/ui/page-parts.tsx";
import { Pager } from "../../_components/ui/pager.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { isNumeric, isTemporal } from "../../_lib/field-text.ts";
import { countOf, ROWS } from "../../_lib/format.ts";
import { addPage, listPage } from "../../_lib/members.ts";
import { fieldsNamed, selectionOf, integerParam } from "../../_lib/selection.ts";
import { decodeSegment, type PageProps, toParams } from "../../_lib/urls.ts";
import { findDataset } from "../../_server/members.ts";
import { swaggerHref } from "../api-links.ts";
import { DeleteDataset } from "../delete-dataset.tsx";

interface DatasetPageProps extends PageProps {
  params: Promise<{ dataset: string }>;
}

const MAX_FACETS = 12;
const CHARTS_PER_PAGE = 24;
/** No field has a full stop in its name, so this is never a filter. */
const CHART_OFFSET = "charts.offset";

/** The order of the charts: dates, numbers, categories, then text. */
function chartRank(field: FieldDescription, key: string): number {
  if (isTemporal(field)) return 0;
  if (field.type === "text" || field.name === key) return 3;
  return isNumeric(field) ? 1 : 2;
}

export async function generateMetadata({ params }: DatasetPageProps): Promise<Metadata> {
  return { title: decodeSegment((await params).dataset) };
}

async function DatasetPage(props: DatasetPageProps): Promise<ReactNode> {
  const { dataset, resource } = (await findDataset(decodeSegment((await props.params).dataset))) ?? notFound();
  const params = toParams(await props.searchParams);
  const listPath = listPage(resource);
  const selection = selectionOf({ resource, noun: ROWS, listPath }, params);
  const own = fieldsNamed(
    resource,
    dataset.columns.map(({ field }) => field),
  );
  const facets = own.filter(({ type, many }) => many || ["category", "boolean", "reference"].includes(type));
  // Each key occurs once, so the key is worth a chart only if it is a number or a date.
  const charted = own
    .filter((field) => field.name !== resource.key || isTemporal(field) || isNumeric(field))
    .toSorted((a, b) => chartRank(a, resource.key) - chartRank(b, resource.key));
  const first = integerParam(params, CHART_OFFSET, 0);
  const { total } = await facetsOf(selection, [], 0);
  const actions = (
    <>
      <a href="#charts" className="button primary">
        Charts
      </a>
      <a href={swaggerHref(resource.name)} className="button">
        API
      </a>
      <WriteLink href={addPage(resource)}>Add a row</WriteLink>
      <AdminsOnly>
        <DeleteDataset name={dataset.name} rows={dataset.rows} />
      </AdminsOnly>
    </>
  );
  return (
    <>
      <PageHeader kicker="Your table" title={dataset.name} actions={actions}>
        {countOf(dataset.rows, ROWS)} from {dataset.file}, also served at{" "}
        <a href={resource.path}>/api/{resource.name}</a>.
      </PageHeader>
      <ResourceExplorer
        {...{ selection, params }}
        columns={[...new Set([...fieldsNamed(resource, [resource.key]), ...resource.fields])]}
        facets={facets.slice(0, MAX_FACETS)}
        memberPath={listPath}
      />
      <Section
        id="charts"
        title="Column by column"
        lead="Each chart covers all the rows selected. Click a bar or drag across a histogram to filter the others."
      >
        <div>
          <FilterBar selection={selection} total={total} sticky />
          <FieldCharts selection={selection} fields={charted.slice(first, first + CHARTS_PER_PAGE)} />
        </div>
        <Pager total={charted.length} offset={first} limit={CHARTS_PER_PAGE} param={CHART_OFFSET} scroll={false} />
      </Section>
    </>
  );
}

export default withRouteErrors(DatasetPage);
