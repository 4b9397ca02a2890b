import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Emblem } from "../../_components/hero/emblem.tsx";
import { builderHref, heroesWith, POWERS } from "../../_components/hero/hero-text.ts";
import { weightOf } from "../../_components/hero/likeness.tsx";
import { unlessRouteError, withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { PowerGrid } from "../../_components/team/power-grid.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { PageHeader, Section, SectionNav } from "../../_components/ui/page-parts.tsx";
import { countOf } from "../../_lib/format.ts";
import { pageMetadata } from "../../_lib/page-metadata.ts";
import { decodeSegment, type PageProps, toParams } from "../../_lib/urls.ts";
import { CompareSection } from "./compare-section.tsx";
import { DebutsSection } from "./debuts-section.tsx";
import { loadTeam } from "./load-team.ts";
import { RatingsSection } from "./ratings-section.tsx";
import { RosterSection } from "./roster-section.tsx";
import { SimilarSection } from "./similar-section.tsx";
import { TeamFigures, teamSummary } from "./team-figures.tsx";

interface TeamPageProps extends PageProps {
  params: Promise<{ team: string }>;
}

export async function generateMetadata({ params }: TeamPageProps): Promise<Metadata> {
  const team = decodeSegment((await params).team);
  const { found, unknown } = (await unlessRouteError(loadTeam(team))) ?? {};
  return found ? pageMetadata(team, teamSummary(found), { team }) : { title: unknown ? "No such team" : team };
}

async function TeamPage(props: TeamPageProps): Promise<ReactNode> {
  const { found: profile } = await loadTeam(decodeSegment((await props.params).team));
  if (profile === undefined) notFound();
  const params = toParams(await props.searchParams);
  const { team, members, powers, ratings, overlaps, alike } = profile;
  const current = members.items.filter(({ former }) => !former);
  const unique = powers.items.filter(({ names }) => names.length === 1).length;
  const sections = {
    roster: "Roster",
    powers: powers.items.length > 0 && "Powers",
    ratings: ratings.items.length > 0 && "Ratings",
    debuts: members.items.some(({ debut }) => debut !== undefined) && "Debuts",
    similar: overlaps.items.length + alike.items.length > 0 && "Similar teams",
    compare: members.items.length > 0 && "Compare",
  };
  const actions = members.items.length > 0 && (
    <>
      <SiteLink
        href={builderHref(...(current.length > 0 ? current : members.items).map(({ name }) => name))}
        className="button primary"
      >
        Build on this team
      </SiteLink>
      <SiteLink href={heroesWith("team", team)} className="button">
        List the members
      </SiteLink>
    </>
  );
  return (
    <>
      <PageHeader kicker="Team" title={team} figure={<Emblem name={team} size={148} />} actions={actions}>
        {teamSummary(profile)}
      </PageHeader>
      <SectionNav sections={sections} />
      <TeamFigures profile={profile} />
      <RosterSection profile={profile} />
      {sections.powers && (
        <Section
          id="powers"
          title="Powers"
          lead={`They have ${countOf(powers.items.length, POWERS)} between them: ${powers.items.length - unique} shared, and ${unique} that only one member brings.`}
        >
          <PowerGrid members={members.items.map(({ name, former }) => ({ name, former }))} powers={powers} />
        </Section>
      )}
      {sections.ratings && <RatingsSection profile={profile} />}
      {sections.debuts && <DebutsSection team={team} params={params} />}
      {sections.similar && <SimilarSection profile={profile} weight={weightOf(params)} />}
      {sections.compare && <CompareSection profile={profile} chosen={params.get("vs") || undefined} />}
    </>
  );
}

export default withRouteErrors(TeamPage);
