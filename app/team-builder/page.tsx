import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NoHeroes } from "../_components/hero/no-heroes.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { PageHeader, SectionNav } from "../_components/ui/page-parts.tsx";
import { listOf } from "../_lib/format.ts";
import { pageMetadata } from "../_lib/page-metadata.ts";
import { type PageProps, toParams } from "../_lib/urls.ts";
import { heroSelection } from "../_server/hero-selection.ts";
import { HeroesSection } from "./heroes-section.tsx";
import { PowersSection } from "./powers-section.tsx";

const NAMES_IN_TITLE = 3;

const valuesOf = (params: URLSearchParams, name: string): string[] => [...new Set(params.getAll(name))].filter(Boolean);

export async function generateMetadata({ searchParams }: PageProps): Promise<Metadata> {
  const hero = valuesOf(toParams(await searchParams), "hero");
  const title = hero.length === 0 ? "Build a team" : `A team of ${listOf(hero, NAMES_IN_TITLE)}`;
  const description =
    "Pick heroes and see which powers they cover, or pick powers and get a small team that has them all.";
  return pageMetadata(title, description, { page: "builder", hero });
}

async function TeamBuilderPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  if ((await heroSelection(params)) === undefined) return <NoHeroes />;
  return (
    <>
      <PageHeader kicker="Assemble!" title="Build a team">
        Start from the heroes that you want, or from the powers that you need. The team is in the page’s address, so
        share the link to share the team.
      </PageHeader>
      <SectionNav sections={{ heroes: "Start from heroes", powers: "Start from powers" }} />
      <HeroesSection wanted={valuesOf(params, "hero")} />
      <PowersSection wanted={valuesOf(params, "powers")} />
    </>
  );
}

export default withRouteErrors(TeamBuilderPage);
