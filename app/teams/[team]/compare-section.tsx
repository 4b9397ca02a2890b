import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { TeamComparison, TeamProfile } from "../../../lib/features/heroes/queries/teams/shapes.ts";
import { BarList } from "../../_components/charts/bar-list.tsx";
import { HeroNames } from "../../_components/hero/hero-names.tsx";
import { heroesWith, MEMBERS, POWERS } from "../../_components/hero/hero-text.ts";
import { PowerNames } from "../../_components/power/power-names.tsx";
import { Radar } from "../../_components/hero/radar.tsx";
import { UnknownNotice } from "../../_components/hero/unknown-notice.tsx";
import { TeamNames } from "../../_components/team/team-names.tsx";
import { TeamPicker } from "../../_components/team/team-picker.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { seriesColour } from "../../_lib/colours.ts";
import { countOf, listOf } from "../../_lib/format.ts";
import { teamHref } from "../../_lib/urls.ts";
import { read } from "../../_server/api.ts";
import { lookUp } from "../../_server/lookup.ts";
import styles from "./team.module.css";

const NAMED_IN_TIP = 7;

interface Side {
  readonly title: ReactNode;
  readonly text: string;
  readonly colour: string;
  readonly names: string[];
  readonly powers: string[];
}

/** What only the first team has, what both have, and what only the second has. */
function sidesOf({ teams, members, powers }: TeamComparison): Side[] {
  return [[teams[0]], teams, [teams[1]]].map((who) => {
    const isTheirs = (row: { teams: string[] }): boolean => row.teams.length === who.length && row.teams[0] === who[0];
    const both = who.length > 1;
    return {
      title: both ? (
        "Both"
      ) : (
        <>
          Only <TeamNames names={who} />
        </>
      ),
      text: both ? "Both" : `Only ${who[0]}`,
      colour: both ? "var(--data-grey)" : seriesColour(teams.indexOf(who[0])),
      names: members.items.filter(isTheirs).map(({ name }) => name),
      powers: powers.items.filter(isTheirs).map(({ power }) => power),
    };
  });
}

function Overlap({ comparison, part }: { comparison: TeamComparison; part: "members" | "powers" }): ReactNode {
  const { teams } = comparison;
  const sides = sidesOf(comparison).map((side) => ({
    ...side,
    items: part === "members" ? side.names : side.powers.map(label),
  }));
  return (
    <BarList
      {...comparison[part].source}
      title={`Their ${part}`}
      columns={["Whose", label(part)]}
      bars={sides.map(({ text, colour, items }, place) => ({
        label: text,
        value: items.length,
        colour,
        detail: listOf(items, NAMED_IN_TIP),
        href: place === 1 ? heroesWith("team", ...teams) : teamHref(teams[place / 2]),
      }))}
    />
  );
}

function Comparison({ comparison }: { comparison: TeamComparison }): ReactNode {
  const { teams, ratings } = comparison;
  const series = teams.map((team, place) => ({
    name: team,
    colour: seriesColour(place),
    ratings: new Map(ratings.items.flatMap((row) => (row.team === team ? [[row.rating, row.median]] : []))),
  }));
  return (
    <>
      <div className="columns halves">
        {ratings.items.length > 0 && (
          <Radar
            {...ratings.source}
            title="Their shapes"
            subtitle="Medians of six ratings, in points from 0 at the centre."
            series={series}
          />
        )}
        <div className="stack" style={{ gap: "var(--space-6)" }}>
          <Overlap comparison={comparison} part="members" />
          <Overlap comparison={comparison} part="powers" />
        </div>
      </div>
      <div className={styles.sides}>
        {sidesOf(comparison).map(({ title, text, colour, names, powers }) => (
          <div key={text} role="group" aria-label={text} className={styles.side} style={{ borderTopColor: colour }}>
            <h3>{title}</h3>
            <h4 className="eyebrow">{countOf(names.length, MEMBERS)}</h4>
            <p>
              <HeroNames names={names} />
            </p>
            <h4 className="eyebrow">{countOf(powers.length, POWERS)}</h4>
            <p>
              <PowerNames powers={powers} />
            </p>
          </div>
        ))}
      </div>
    </>
  );
}

/** The most alike team that has someone of its own. One that is only a part of this team makes a dull comparison. */
function defaultOther({ members, overlaps, alike }: TeamProfile): string | undefined {
  const distinct = overlaps.items.find(({ names, score }) => Math.round(names.length / score) > members.items.length);
  return (distinct ?? alike.items.at(0) ?? overlaps.items.at(0))?.team;
}

export async function CompareSection({
  profile,
  chosen,
}: {
  profile: TeamProfile;
  chosen?: string;
}): Promise<ReactNode> {
  const { team } = profile;
  const other = chosen !== undefined && chosen !== team ? chosen : defaultOther(profile);
  const { found, unknown } =
    other === undefined ? {} : await lookUp(read("compareTeams", { query: { team: [team, other] } }));
  return (
    <Section
      id="compare"
      title={found ? found.teams.join(" vs ") : "Compare"}
      actions={
        <div className={styles.picker}>
          <TeamPicker label="Compare with another team" param="vs" />
        </div>
      }
    >
      {unknown && <UnknownNotice what="team" {...unknown} />}
      {found && <Comparison comparison={found} />}
    </Section>
  );
}
