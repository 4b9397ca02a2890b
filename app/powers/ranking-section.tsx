import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Ranking } from "../../lib/features/heroes/queries/shapes.ts";
import { BarList } from "../_components/charts/bar-list.tsx";
import { Emblem } from "../_components/hero/emblem.tsx";
import { describeCard, POWERS } from "../_components/hero/hero-text.ts";
import { ParamLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { Legend } from "../_components/ui/swatch.tsx";
import { colourOf } from "../_lib/colours.ts";
import { countOf, formatShare } from "../_lib/format.ts";
import { heroHref, powerHref } from "../_lib/urls.ts";

const TOP = 20;

export function RankingSection({ ranking, showAll }: { ranking: Ranking; showAll: boolean }): ReactNode {
  const { powered, powers, heroes } = ranking;
  const unique = powers.items.filter(({ holders }) => holders === 1).length;
  const alignments = [...new Set(heroes.items.map(({ alignment }) => alignment))];
  return (
    <Section
      id="ranking"
      title="The ranking"
      lead={
        unique > 0 &&
        `A few are everywhere and most are rare: ${countOf(unique, POWERS)} can be found in just one hero.`
      }
    >
      <div className="columns halves">
        <BarList
          {...powers.source}
          title="The most common powers"
          subtitle="Each leads to its holders and its companions."
          columns={["Power", "Heroes"]}
          bars={powers.items.slice(0, showAll ? undefined : TOP).map(({ power, holders }) => ({
            label: label(power),
            value: holders,
            detail: `${formatShare(holders / powered)} of the heroes with powers`,
            href: powerHref(power),
          }))}
          note={
            powers.items.length > TOP && (
              <ParamLink changes={{ ranking: showAll ? null : "all" }}>
                {showAll ? `Show the top ${TOP}` : `Show all ${countOf(powers.items.length, POWERS)}`}
              </ParamLink>
            )
          }
        />
        <BarList
          {...heroes.source}
          title="The heroes with the most"
          subtitle="Coloured by alignment."
          columns={["Hero", "Powers"]}
          bars={heroes.items.map((hero) => ({
            label: hero.name,
            icon: <Emblem name={hero.name} size={22} />,
            value: hero.powers,
            detail: describeCard(hero),
            colour: colourOf("alignment", hero.alignment),
            href: heroHref(hero.name),
          }))}
          note={
            <Legend
              entries={alignments.map((each) => ({
                label: label(each ?? "unknown"),
                colour: colourOf("alignment", each),
              }))}
            />
          }
        />
      </div>
    </Section>
  );
}
