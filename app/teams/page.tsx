import type { Metadata } from "next";
import type { ReactNode } from "react";
import { builderHref, MEMBERS, TEAMS } from "../_components/hero/hero-text.ts";
import { NoHeroes } from "../_components/hero/no-heroes.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { TeamPicker } from "../_components/team/team-picker.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { countOf, HEROES } from "../_lib/format.ts";
import { pageMetadata } from "../_lib/page-metadata.ts";
import { type PageProps, teamHref, toParams } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import { heroSelection } from "../_server/hero-selection.ts";
import { OverlapsSection } from "./overlaps-section.tsx";
import { RankingSection } from "./ranking-section.tsx";

export const metadata: Metadata = pageMetadata(
  "Teams",
  "The largest superhero teams, and which of them share members.",
  { page: "teams" },
);

async function TeamsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  const ranking = await read("teamRanking");
  const largest = ranking.items.at(0);
  const builder = (
    <SiteLink href={builderHref()} className="button primary">
      Build your own team
    </SiteLink>
  );
  if (largest === undefined) {
    if ((await heroSelection(params)) === undefined) return <NoHeroes />;
    return (
      <EmptyState wholePage title="No teams are on record">
        <p>The store has heroes, but none of them is in a team.</p>
        {builder}
      </EmptyState>
    );
  }
  return (
    <>
      <PageHeader kicker="Teams" title="Strength in numbers" actions={builder}>
        {countOf(ranking.heroes, HEROES)} {ranking.heroes === 1 ? "has" : "have"} served in{" "}
        {countOf(ranking.total, TEAMS)}. The largest is{" "}
        <SiteLink href={teamHref(largest.team)}>{largest.team}</SiteLink>, with {countOf(largest.members, MEMBERS)} past
        and present.
      </PageHeader>
      <TeamPicker label="Find a team" />
      <OverlapsSection params={params} />
      <RankingSection ranking={ranking} showAll={params.get("ranking") === "all"} />
    </>
  );
}

export default withRouteErrors(TeamsPage);
