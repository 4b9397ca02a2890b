import type { ReactNode } from "react";
import type { TeamRanking } from "../../lib/features/heroes/queries/teams/shapes.ts";
import { BarList } from "../_components/charts/bar-list.tsx";
import { Emblem } from "../_components/hero/emblem.tsx";
import { TEAMS } from "../_components/hero/hero-text.ts";
import { ParamLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { colourOf } from "../_lib/colours.ts";
import { countOf } from "../_lib/format.ts";
import { heroHref, teamHref } from "../_lib/urls.ts";

const TOP = 20;

export function RankingSection({ ranking, showAll }: { ranking: TeamRanking; showAll: boolean }): ReactNode {
  const { items, total, joiners, source } = ranking;
  return (
    <Section id="ranking" title="The ranking" lead="Former members count, as they do everywhere on these pages.">
      <div className="columns halves">
        <BarList
          {...source}
          title="The largest teams"
          subtitle="Coloured by the publisher of most of their members."
          columns={["Team", "Members"]}
          bars={items.slice(0, showAll ? undefined : TOP).map(({ team, members, current, publisher }) => ({
            label: team,
            value: members,
            detail: [`${current} current, ${members - current} former`, publisher].filter(Boolean).join("\n"),
            colour: colourOf("publisher", publisher),
            href: teamHref(team),
          }))}
          note={
            total > TOP && (
              <ParamLink changes={{ ranking: showAll ? null : "all" }}>
                {showAll ? `Show the top ${TOP}` : `Show all ${countOf(total, TEAMS)}`}
              </ParamLink>
            )
          }
        />
        <BarList
          {...joiners.source}
          title="The heroes with the most teams"
          subtitle="Each leads to the hero’s teams."
          columns={["Hero", "Teams"]}
          bars={joiners.items.map(({ name, teams }) => ({
            label: name,
            icon: <Emblem name={name} size={22} />,
            value: teams,
            href: `${heroHref(name)}#teams`,
          }))}
        />
      </div>
    </Section>
  );
}
