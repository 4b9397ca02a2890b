import { greatest, max } from "d3";
import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { TeamProfile, TeamRating } from "../../../lib/features/heroes/queries/teams/shapes.ts";
import { RATINGS } from "../../../lib/features/heroes/schema.ts";
import { ChartFrame } from "../../_components/charts/chart-frame.tsx";
import { percent } from "../../_components/charts/plot.tsx";
import { Dot, Span, TrackRows } from "../../_components/charts/track-rows.tsx";
import { HeroNames } from "../../_components/hero/hero-names.tsx";
import { heroesWith, OTHERS } from "../../_components/hero/hero-text.ts";
import { Radar } from "../../_components/hero/radar.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { Legend } from "../../_components/ui/swatch.tsx";
import { countOf, formatNumber } from "../../_lib/format.ts";
import { withParams } from "../../_lib/urls.ts";

const BAND_COLOUR = "var(--rule)";
const MEMBER_COLOUR = "var(--data-blue)";
const MEDIAN_COLOUR = "var(--highlight)";
const HIGHEST_NAMED = 3;

function Highest({ members }: Pick<TeamRating, "members">): ReactNode {
  const names = members.filter(({ value }) => value === members[0].value).map(({ name }) => name);
  return (
    <>
      Highest, with {formatNumber(members[0].value)}: <HeroNames names={names.slice(0, HIGHEST_NAMED)} />
      {names.length > HIGHEST_NAMED && ` and ${countOf(names.length - HIGHEST_NAMED, OTHERS)}`}
    </>
  );
}

function Spread({ team, ratings }: { team: string; ratings: TeamProfile["ratings"] }): ReactNode {
  const top = Math.max(100, max(ratings.items, ({ members }) => members[0].value) ?? 0);
  const tracks = ratings.items.map(({ rating, median, everyone, members }) => ({
    label: label(rating),
    marks: (
      <>
        <Span from={everyone.p25 / top} to={everyone.p75 / top} fill={BAND_COLOUR} />
        {members.map(({ name, value }) => (
          <circle key={name} cx={percent(value / top)} cy="50%" r={4} fill={MEMBER_COLOUR} fillOpacity={0.5} />
        ))}
        <Dot at={median / top} fill={MEDIAN_COLOUR} radius={8} />
      </>
    ),
    value: formatNumber(median),
    tip: [
      label(rating),
      `The team’s median: ${formatNumber(median)}`,
      `All heroes’ median: ${formatNumber(everyone.median)}`,
    ].join("\n"),
    href: withParams(heroesWith("team", team), { "order-by": `${rating}:desc` }),
    below: <Highest members={members} />,
  }));
  return (
    <ChartFrame
      {...ratings.source}
      title="Member by member"
      subtitle="A row leads to the members in order of that rating."
      table={{
        columns: ["Rating", "Team median", "All: 25th percentile", "All: median", "All: 75th percentile"],
        rows: ratings.items.map(({ rating, median, everyone }) => [
          label(rating),
          median,
          everyone.p25,
          everyone.median,
          everyone.p75,
        ]),
        hrefs: tracks.map(({ href }) => href),
      }}
    >
      <div className="stack">
        <Legend
          entries={[
            { label: "The team’s median", colour: MEDIAN_COLOUR },
            { label: "A member", colour: MEMBER_COLOUR },
            { label: "The middle half of all heroes", colour: BAND_COLOUR },
          ]}
        />
        <TrackRows
          tracks={tracks}
          axis="Points"
          ticks={[0, 50, 100].map((points) => ({ at: points / top, label: String(points) }))}
        />
      </div>
    </ChartFrame>
  );
}

export function RatingsSection({ profile: { team, ratings } }: { profile: TeamProfile }): ReactNode {
  const items = ratings.items.filter(({ rating }) => RATINGS.some((known) => known === rating));
  const best = greatest(items, ({ median, everyone }) => median - everyone.median);
  const lead =
    best && best.median > best.everyone.median
      ? `They stand out most for ${label(best.rating).toLowerCase()}, with a median of ${formatNumber(best.median)} against ${formatNumber(best.everyone.median)} for all heroes.`
      : "In no rating is their median above that of all heroes.";
  return (
    <Section id="ratings" title="Ratings" lead={lead}>
      <div className="columns halves">
        <Radar
          {...ratings.source}
          title={`The shape of ${team}`}
          subtitle="Medians of six ratings, in points from 0 at the centre."
          series={[
            { name: team, colour: "var(--accent)", ratings: new Map(items.map((row) => [row.rating, row.median])) },
            {
              name: "All heroes",
              colour: "var(--ink-soft)",
              ratings: new Map(items.map((row) => [row.rating, row.everyone.median])),
              reference: true,
            },
          ]}
        />
        <Spread team={team} ratings={{ ...ratings, items }} />
      </div>
    </Section>
  );
}
