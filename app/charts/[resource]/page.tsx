import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ChartBuilder } from "../../_components/builder/chart-builder.tsx";
import { suggestionParams, suggestionsFor } from "../../_components/builder/suggestions.ts";
import { NoHeroes } from "../../_components/hero/no-heroes.tsx";
import { facetsOf } from "../../_components/resource/field-charts.tsx";
import { FilterBar } from "../../_components/resource/filter-bar.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { PageHeader } from "../../_components/ui/page-parts.tsx";
import { overviewPage } from "../../_lib/members.ts";
import { listHref } from "../../_lib/selection.ts";
import { decodeSegment, type PageProps, toParams, withParams } from "../../_lib/urls.ts";
import { heroSelection } from "../../_server/hero-selection.ts";
import { rowSelection } from "../../_server/row-selection.ts";

interface ChartsPageProps extends PageProps {
  params: Promise<{ resource: string }>;
}

export async function generateMetadata({ params }: ChartsPageProps): Promise<Metadata> {
  return { title: `Chart ${decodeSegment((await params).resource)}` };
}

async function ChartsPage(props: ChartsPageProps): Promise<ReactNode> {
  const name = decodeSegment((await props.params).resource);
  const given = toParams(await props.searchParams);
  const selection = name === "heroes" ? await heroSelection(given) : ((await rowSelection(name, given)) ?? notFound());
  if (selection === undefined) return <NoHeroes />;
  const { resource, noun, filters } = selection;
  const opening = given.has("chart.group") ? undefined : suggestionsFor(selection).at(0);
  const params = opening ? new URLSearchParams(withParams("", suggestionParams(opening))) : given;
  const { total } = await facetsOf(selection, [], 0);
  return (
    <>
      <PageHeader kicker="Chart builder" title={name === "heroes" ? "Ask the heroes anything" : `Ask ${name} anything`}>
        Choose what to measure and how to divide the {noun.many}. The address of this page is the chart, so you can
        share it.
      </PageHeader>
      <FilterBar selection={selection} total={total}>
        <SiteLink href={withParams(overviewPage(resource), filters)} className="button small">
          Overview
        </SiteLink>
        <SiteLink href={listHref(selection)} className="button small">
          List them
        </SiteLink>
      </FilterBar>
      <ChartBuilder selection={selection} params={params} level={2} />
    </>
  );
}

export default withRouteErrors(ChartsPage);
