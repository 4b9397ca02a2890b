import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HeroPicker } from "../_components/hero/hero-picker.tsx";
import { weightOf } from "../_components/hero/likeness.tsx";
import { NoHeroes } from "../_components/hero/no-heroes.tsx";
import { UnknownNotice } from "../_components/hero/unknown-notice.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { listOf } from "../_lib/format.ts";
import { pageMetadata } from "../_lib/page-metadata.ts";
import { type PageProps, toParams } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import { heroSelection } from "../_server/hero-selection.ts";
import { lookUpAll } from "../_server/lookup.ts";
import { ChainSection } from "./chain-section.tsx";
import styles from "./compare.module.css";
import { ComparedHero } from "./compared-hero.tsx";
import { FactsSection } from "./facts-section.tsx";
import { PowersSection } from "./powers-section.tsx";
import { RatingsSection } from "./ratings-section.tsx";
import { Opponents, Rivalries } from "./suggested-comparisons.tsx";

const MAX_HEROES = 4;

const heroesIn = (params: URLSearchParams): string[] => [...new Set(params.getAll("hero"))].filter(Boolean);

export async function generateMetadata({ searchParams }: PageProps): Promise<Metadata> {
  const names = heroesIn(toParams(await searchParams)).slice(0, MAX_HEROES);
  const description = `Ratings, powers and facts side by side, for ${names.length > 1 ? listOf(names) : "two to four heroes"}.`;
  return pageMetadata(names.length > 1 ? names.join(" vs ") : "Compare", description, { page: "compare", hero: names });
}

async function ComparePage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  const wanted = heroesIn(params);
  if (wanted.length === 0 && (await heroSelection(params)) === undefined) return <NoHeroes />;
  const { found, known, unknown } = await lookUpAll(wanted.slice(0, MAX_HEROES), (hero) =>
    read("compareHeroes", { query: { hero } }),
  );
  return (
    <>
      <PageHeader kicker="Compare" title={known.length > 1 ? known.join(" vs ") : "Who would you put side by side?"}>
        Ratings, powers and facts for two to four heroes, and the shortest chain of ties from one to another.
      </PageHeader>
      <div className="stack">
        {unknown.map((each) => (
          <UnknownNotice key={each.name} what="hero" known={known} {...each} />
        ))}
        {wanted.length > MAX_HEROES && (
          <p className="notice">
            Four heroes are the most that fit, so {listOf(wanted.slice(MAX_HEROES), 3)} must wait.
          </p>
        )}
        <ul className={styles.cards} aria-label="Heroes compared">
          {found?.heroes.map((hero, place) => (
            <ComparedHero key={hero.name} {...hero} place={place} all={known} />
          ))}
          {known.length < MAX_HEROES && (
            <li className={styles.emptySlot}>
              <HeroPicker label="Add a hero" keep={known} />
            </li>
          )}
        </ul>
      </div>
      {found === undefined && <Rivalries />}
      {known.length === 1 && <Opponents name={known[0]} weight={weightOf(params)} />}
      {found && found.heroes.length > 1 && (
        <>
          <RatingsSection comparison={found} />
          <PowersSection comparison={found} />
          <ChainSection names={known} params={params} />
          <FactsSection heroes={found.heroes} />
        </>
      )}
    </>
  );
}

export default withRouteErrors(ComparePage);
