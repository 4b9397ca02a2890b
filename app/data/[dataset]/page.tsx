import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ChartBuilder } from "../../_components/builder/chart-builder.tsx";
import { AdminsOnly, WriteLink } from "../../_components/editing/access.tsx";
import { ResourceExplorer } from "../../_components/resource/resource-explorer.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { PageHeader, Section } from "../../_components/ui/page-parts.tsx";
import { countOf, ROWS } from "../../_lib/format.ts";
import { addPage, chartsPage, listPage } from "../../_lib/members.ts";
import { fieldsNamed } from "../../_lib/selection.ts";
import { decodeSegment, type PageProps, toParams } from "../../_lib/urls.ts";
import { findDataset } from "../../_server/members.ts";
import { rowSelection } from "../../_server/row-selection.ts";
import { swaggerHref } from "../api-links.ts";
import { DeleteDataset } from "../delete-dataset.tsx";
import { ColumnsSection } from "./columns-section.tsx";
import { Overview } from "./overview.tsx";

interface DatasetPageProps extends PageProps {
  params: Promise<{ dataset: string }>;
}

const MAX_FACETS = 12;

export async function generateMetadata({ params }: DatasetPageProps): Promise<Metadata> {
  return { title: decodeSegment((await params).dataset) };
}

async function DatasetPage(props: DatasetPageProps): Promise<ReactNode> {
  const name = decodeSegment((await props.params).dataset);
  const { dataset, resource } = (await findDataset(name)) ?? notFound();
  const params = toParams(await props.searchParams);
  const selection = (await rowSelection(name, params)) ?? notFound();
  const own = fieldsNamed(
    resource,
    dataset.columns.map(({ field }) => field),
  );
  const facets = own.filter(({ type, many }) => many || ["category", "boolean", "reference"].includes(type));
  const actions = (
    <>
      <a href="#rows" className="button primary">
        Rows
      </a>
      <a href="#builder" className="button">
        Build a chart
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
      {await Overview({ selection, params })}
      <Section
        id="builder"
        title="Ask your own question"
        actions={<SiteLink href={`${chartsPage(resource)}?${params.toString()}`}>Open on its own page</SiteLink>}
      >
        <ChartBuilder selection={selection} params={params} />
      </Section>
      <Section id="rows" title="The rows">
        <ResourceExplorer
          {...{ selection, params }}
          columns={[...new Set([...fieldsNamed(resource, [resource.key]), ...resource.fields])]}
          facets={facets.slice(0, MAX_FACETS)}
          memberPath={listPage(resource)}
        />
      </Section>
      <ColumnsSection {...{ selection, params }} fields={own} />
    </>
  );
}

export default withRouteErrors(DatasetPage);
