import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { Profile } from "../../../lib/features/heroes/queries/shapes.ts";
import { Emblem } from "../../_components/hero/emblem.tsx";
import { publishersOf } from "../../_components/hero/hero-text.ts";
import { sharingQuery } from "../../_components/hero/sharing-params.ts";
import { unlessRouteError, withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { PageHeader, SectionNav } from "../../_components/ui/page-parts.tsx";
import { EmptyState } from "../../_components/ui/states.tsx";
import { pageMetadata } from "../../_lib/page-metadata.ts";
import { decodeSegment, familyHref, type PageProps, toParams } from "../../_lib/urls.ts";
import { read } from "../../_server/api.ts";
import { FactList } from "./fact-list.tsx";
import { HeroActions } from "./hero-actions.tsx";
import { HeroFigures } from "./hero-figures.tsx";
import { heroSummary } from "./hero-summary.ts";
import { loadProfile } from "./load-profile.ts";
import { hasNamesakes, NamesakesSection } from "./namesakes-section.tsx";
import { PowersSection } from "./powers-section.tsx";
import { RaceSection } from "./race-section.tsx";
import { RatingsSection } from "./ratings-section.tsx";
import { TeamsSection } from "./teams-section.tsx";
import { TiesSection, tiesTitle } from "./ties-section.tsx";

interface HeroPageProps extends PageProps {
  params: Promise<{ name: string }>;
}

export async function generateMetadata({ params }: HeroPageProps): Promise<Metadata> {
  const name = decodeSegment((await params).name);
  const { found, unknown } = (await unlessRouteError(loadProfile(name))) ?? {};
  if (!found) return { title: unknown ? "No such hero" : name };
  return pageMetadata(name, heroSummary(name, found.facts), { hero: name });
}

const EITHER = new Intl.ListFormat("en-GB", { type: "disjunction" });

/** Says which sections are left out because the hero has no data for them. */
function MissingSections({ profile: { name, ratings, powers, teams, ties } }: { profile: Profile }): ReactNode {
  const parts = { ratings: ratings.items, powers: powers.items, teams, "ties of family or enmity": ties };
  const gaps = Object.entries(parts).flatMap(([part, items]) => (items.length === 0 ? [part] : []));
  if (gaps.length === 0) return null;
  const sentence = `No ${EITHER.format(gaps)} are on record for ${name}.`;
  return (
    <div style={{ marginTop: "var(--space-6)" }}>
      {ratings.items.length + powers.items.length > 0 ? (
        <p className="notice">{sentence}</p>
      ) : (
        <EmptyState sound="Shh…" title="Little else is known">
          {sentence}
        </EmptyState>
      )}
    </div>
  );
}

function sectionsOf(profile: Profile): Record<string, string | false> {
  return {
    ratings: profile.ratings.items.length > 0 && "Ratings",
    powers: profile.powers.items.length > 0 && "Powers",
    teams: profile.teams.length > 0 && "Teams",
    ties: profile.ties.length > 0 && tiesTitle(profile.ties),
    namesakes: hasNamesakes(profile) && "Namesakes",
    race: profile.race !== null && "Race",
  };
}

async function HeroPage({ params, searchParams }: HeroPageProps): Promise<ReactNode> {
  const { found: profile } = await loadProfile(decodeSegment((await params).name));
  if (profile === undefined) notFound();
  const { name, facts } = profile;
  const query = sharingQuery(toParams(await searchParams));
  const sharing = await read("powerSharing", { params: { name }, query });
  return (
    <>
      <PageHeader
        kicker={publishersOf(facts).at(0) ?? "Profile"}
        title={name}
        figure={<Emblem name={name} size={148} />}
        actions={<HeroActions name={name} />}
      >
        {heroSummary(name, facts)}
      </PageHeader>
      <SectionNav sections={sectionsOf(profile)} />
      <HeroFigures profile={profile} closest={sharing.alike.items.at(0)} weight={query.weight} />
      <FactList facts={facts} />
      <RatingsSection profile={profile} />
      <PowersSection profile={profile} sharing={sharing} />
      <TeamsSection teams={profile.teams} />
      <TiesSection name={name} ties={profile.ties} treeHref={familyHref(name)} />
      <NamesakesSection profile={profile} />
      {profile.race && <RaceSection name={name} race={profile.race} />}
      <MissingSections profile={profile} />
    </>
  );
}

export default withRouteErrors(HeroPage);
