import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PinnedCharts } from "../_components/builder/pinned-charts.tsx";
import { FacetChart } from "../_components/resource/facet-chart.tsx";
import { facetsOf } from "../_components/resource/field-charts.tsx";
import { clearFilters, FilterBar } from "../_components/resource/filter-bar.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { ParamLink, SiteLink } from "../_components/ui/navigation.tsx";
import { PageHeader, Section } from "../_components/ui/page-parts.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { pageMetadata } from "../_lib/page-metadata.ts";
import { fieldsNamed, listHref } from "../_lib/selection.ts";
import { type PageProps, toParams, withParams } from "../_lib/urls.ts";
import { heroSelection } from "../_server/hero-selection.ts";
import styles from "./dashboard.module.css";
import { Debuts } from "./debuts.tsx";
import { HeadlineFigures } from "./headline-figures.tsx";
import { Ratings, Sizes } from "./measures.tsx";
import { PowerSharing } from "./power-sharing.tsx";
import { PublicData } from "./public-data.tsx";
import { TablesOverview } from "./tables-overview.tsx";

export const metadata: Metadata = pageMetadata(
  "Dashboard",
  "When superheroes arrived, who publishes them, how big they are and what they can do, in linked charts.",
  { page: "dashboard" },
);

const CHARTED = ["publisher", "alignment", "gender", "powers"];
const MAX_BARS = 9;

async function DashboardPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  const selection = await heroSelection(params);
  if (selection === undefined) return <TablesOverview />;
  const { total, facets } = await facetsOf(selection, fieldsNamed(selection.resource, CHARTED), MAX_BARS);

  return (
    <>
      <PageHeader kicker="Dashboard" title="Superheroes, by the numbers">
        When they arrived, who publishes them, how big they are and what they can do.
      </PageHeader>
      <HeadlineFigures selection={selection} total={total} facets={facets} />
      <FilterBar
        selection={selection}
        total={total}
        hint="Click a bar, or drag across a histogram, to filter every chart."
        sticky
      >
        <SiteLink href={withParams("/charts/heroes", selection.filters)} className="button small">
          Build a chart
        </SiteLink>
        <SiteLink href={listHref(selection)} className="button small">
          List them
        </SiteLink>
      </FilterBar>
      {total === 0 && (
        <EmptyState title="No hero fits all of these filters">
          <ParamLink changes={clearFilters(selection)} className="button">
            Clear the filters
          </ParamLink>
        </EmptyState>
      )}
      <Debuts selection={selection} />
      <PinnedCharts selection={selection} />
      <Section title="Who they are">
        <div className={styles.categories}>
          {facets.map((entry) => (
            <FacetChart key={entry.field.name} selection={selection} {...entry} />
          ))}
        </div>
      </Section>
      <Sizes selection={selection} />
      <Ratings selection={selection} />
      <Section
        id="power-sharing"
        title="Who shares their powers"
        lead="Pick any hero. The filters above do not apply here."
      >
        <PowerSharing params={params} />
      </Section>
      <PublicData />
    </>
  );
}

export default withRouteErrors(DashboardPage);
