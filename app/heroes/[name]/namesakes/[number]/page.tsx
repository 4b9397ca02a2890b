import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { Character, Namesake, Profile, Tie } from "../../../../../lib/features/heroes/queries/shapes.ts";
import { Emblem } from "../../../../_components/hero/emblem.tsx";
import { HeroLink } from "../../../../_components/hero/hero-link.tsx";
import { HeroNames } from "../../../../_components/hero/hero-names.tsx";
import { ratingsIn } from "../../../../_components/hero/hero-text.ts";
import { PowerChips } from "../../../../_components/power/power-chips.tsx";
import { Radar } from "../../../../_components/hero/radar.tsx";
import { unlessRouteError, withRouteErrors } from "../../../../_components/shell/route-errors.tsx";
import { SiteLink } from "../../../../_components/ui/navigation.tsx";
import { PageHeader, Section } from "../../../../_components/ui/page-parts.tsx";
import { decodeSegment, teamHref } from "../../../../_lib/urls.ts";
import { FactList } from "../../fact-list.tsx";
import { heroSummary } from "../../hero-summary.ts";
import { loadProfile } from "../../load-profile.ts";
import { NamesakeCards, namesakeTitle } from "../../namesakes-section.tsx";
import { TiesSection } from "../../ties-section.tsx";

interface NamesakePageProps {
  params: Promise<{ name: string; number: string }>;
}

async function load({ params }: NamesakePageProps): Promise<{ profile: Profile; namesake: Namesake }> {
  const { name, number } = await params;
  const { found: profile } = await loadProfile(decodeSegment(name));
  const namesake = profile?.namesakes.items.find((each) => String(each.number) === number);
  return profile && namesake ? { profile, namesake } : notFound();
}

export async function generateMetadata(props: NamesakePageProps): Promise<Metadata> {
  const { profile, namesake } = (await unlessRouteError(load(props))) ?? {};
  return { title: profile && namesake && `${namesakeTitle(profile.name, namesake)}, a namesake of ${profile.name}` };
}

function tiesIn({ relatives = [], nemesis = [] }: Character): Tie[] {
  const named = [
    ...relatives.map(({ relative, relationship = "relative" }) => ({
      ...relative,
      tie: "relative" as const,
      as: relationship,
    })),
    ...nemesis.map((other) => ({ ...other, tie: "nemesis" as const, as: "nemesis" })),
  ];
  return named.flatMap(({ name, kind, tie, as }) => (name ? [{ name, hero: kind === "hero", tie, as }] : []));
}

function Teams({ teams }: { teams: NonNullable<Character["team-affiliation"]> }): ReactNode {
  return (
    <Section title="Teams">
      <ul className="cluster">
        {teams.map(({ "team/name": team = "", "team/leader?": leader, "team/former?": former }) => (
          <li key={team}>
            <SiteLink href={teamHref(team)} className="chip">
              {team} <span className="muted">{[former && "former", leader && "leader"].filter(Boolean).join(" ")}</span>
            </SiteLink>
          </li>
        ))}
      </ul>
    </Section>
  );
}

async function NamesakePage(props: NamesakePageProps): Promise<ReactNode> {
  const { profile, namesake } = await load(props);
  const { name, namesakes } = profile;
  const { facts } = namesake;
  const title = namesakeTitle(name, namesake);
  const others = namesakes.items.filter((each) => each !== namesake);
  return (
    <>
      <PageHeader kicker={`Another ${name}`} title={title} figure={<Emblem name={title} size={148} />}>
        {heroSummary(title, facts)} The name is shared with <HeroNames names={[name]} />
        {namesake.heroes.length > 0 && ", and the real name with "}
        <HeroNames names={namesake.heroes} />.
      </PageHeader>
      <FactList facts={facts} />
      {facts.stats && (
        <Section title="Ratings">
          <Radar
            {...namesakes.source}
            title={`${title} against ${name}`}
            subtitle="Six ratings, in points from 0 at the centre."
            series={[
              { name: title, colour: "var(--accent)", ratings: ratingsIn(facts) },
              { name, colour: "var(--ink-soft)", ratings: ratingsIn(profile.facts), reference: true },
            ]}
          />
        </Section>
      )}
      {facts.powers && (
        <Section title="Powers">
          <PowerChips powers={facts.powers.map((power) => ({ power }))} />
        </Section>
      )}
      {facts["team-affiliation"] && <Teams teams={facts["team-affiliation"]} />}
      <TiesSection name={title} ties={tiesIn(facts)} />
      <Section title="Namesakes" lead={`The others who have gone by ${name}.`}>
        <p>
          <HeroLink name={name} size={40} />
        </p>
        {others.length > 0 && <NamesakeCards name={name} namesakes={others} />}
      </Section>
    </>
  );
}

export default withRouteErrors(NamesakePage);
