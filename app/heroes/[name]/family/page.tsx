import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import type { Family } from "../../../../lib/features/heroes/queries/family/shapes.ts";
import { Silhouette } from "../../../_components/hero/character-link.tsx";
import { Emblem } from "../../../_components/hero/emblem.tsx";
import { HeroGrid } from "../../../_components/hero/hero-grid.tsx";
import { RELATIVES } from "../../../_components/hero/hero-text.ts";
import { unlessRouteError, withRouteErrors } from "../../../_components/shell/route-errors.tsx";
import { SiteLink } from "../../../_components/ui/navigation.tsx";
import { PageHeader, Section } from "../../../_components/ui/page-parts.tsx";
import { ParamTabs } from "../../../_components/ui/param-controls.tsx";
import { EmptyState } from "../../../_components/ui/states.tsx";
import { countOf } from "../../../_lib/format.ts";
import { pageMetadata } from "../../../_lib/page-metadata.ts";
import { decodeSegment, heroHref, type PageProps } from "../../../_lib/urls.ts";
import { pageUrl, read } from "../../../_server/api.ts";
import { lookUp } from "../../../_server/lookup.ts";
import { FamilyChart } from "./family-chart.tsx";
import { UnplacedSection } from "./unplaced-section.tsx";

interface FamilyPageProps extends PageProps {
  params: Promise<{ name: string }>;
}

const DEPTHS = ["1", "2", "3", "4"];
const ALL = "30";

/** One call in a request, which the page and its title share. */
const loadFamily = cache(async (name: string) => {
  const depth = (await pageUrl()).searchParams.get("depth") || undefined;
  return lookUp(read("familyTree", { query: { name, depth } }));
});

function familySummary({ name, people, unplaced }: Family): string {
  if (people.length === 1) {
    return unplaced.length === 0
      ? `No relatives of ${name} are on record.`
      : `No relative of ${name} can be placed in a generation.`;
  }
  const generations = new Set(people.map(({ generation }) => generation)).size;
  return `${countOf(people.length - 1, RELATIVES)} of ${name}, in ${countOf(generations, { one: "generation", many: "generations" })}.`;
}

export async function generateMetadata({ params }: FamilyPageProps): Promise<Metadata> {
  const name = decodeSegment((await params).name);
  const { found, unknown } = (await unlessRouteError(loadFamily(name))) ?? {};
  const title = `The family of ${name}`;
  return found
    ? pageMetadata(title, familySummary(found), { family: name })
    : { title: unknown ? "No such hero" : title };
}

function DepthTabs({ family: { depth, more } }: { family: Family }): ReactNode {
  if (depth === 1 && !more) return null;
  const depths = [...new Set([...DEPTHS, ...(more ? [String(depth)] : [])])].filter(
    (each) => more || Number(each) < depth,
  );
  const options = [...depths.map((value) => ({ value, label: value })), { value: ALL, label: "All" }];
  return <ParamTabs label="Ties to follow" param="depth" value={more ? String(depth) : ALL} options={options} />;
}

async function FamilyPage({ params }: FamilyPageProps): Promise<ReactNode> {
  const { found: family } = await loadFamily(decodeSegment((await params).name));
  if (family === undefined) notFound();
  const { name, people, unplaced } = family;
  const isHero = people.some((person) => person.name === name && person.hero);
  const heroes = people.filter((person) => person.hero && person.name !== name).toSorted((a, b) => a.links - b.links);
  return (
    <>
      <PageHeader
        kicker="Family tree"
        title={`The family of ${name}`}
        figure={isHero ? <Emblem name={name} size={104} /> : <Silhouette size={104} />}
        actions={
          isHero && (
            <SiteLink href={heroHref(name)} className="button">
              Back to the profile
            </SiteLink>
          )
        }
      >
        {familySummary(family)}
      </PageHeader>
      {people.length > 1 && <FamilyChart family={family} actions={<DepthTabs family={family} />} />}
      {people.length === 1 && unplaced.length === 0 && (
        <EmptyState sound="Shh…" title="A tree of one">
          {name} names nobody as a relative, and nobody names {name}.
        </EmptyState>
      )}
      {heroes.length > 0 && (
        <Section title="Heroes in the family" lead="The nearest come first. Each leads to a profile.">
          <HeroGrid names={heroes.map((hero) => hero.name)} />
        </Section>
      )}
      <UnplacedSection ties={unplaced} />
    </>
  );
}

export default withRouteErrors(FamilyPage);
