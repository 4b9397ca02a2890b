import type { ReactNode } from "react";
import type { Weight } from "../../../lib/features/heroes/queries/shapes.ts";
import type { TeamProfile } from "../../../lib/features/heroes/queries/teams/shapes.ts";
import { ChartFrame, type FrameProps } from "../../_components/charts/chart-frame.tsx";
import { SHARE_TICKS, Span, TrackRows } from "../../_components/charts/track-rows.tsx";
import { Emblem } from "../../_components/hero/emblem.tsx";
import { compareTeamsHref, MEMBERS } from "../../_components/hero/hero-text.ts";
import { LIKENESS_NOTES, LikenessTabs } from "../../_components/hero/likeness.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { countOf, formatShare, listOf } from "../../_lib/format.ts";
import { teamHref } from "../../_lib/urls.ts";

const NAMES_LISTED = 4;

interface SimilarTeamsProps extends FrameProps {
  team: string;
  items: readonly { team: string; score: number; names?: readonly string[] }[];
}

function SimilarTeams({ team, items, ...frame }: SimilarTeamsProps): ReactNode {
  if (items.length === 0) return null;
  const tracks = items.map(({ team: other, score, names }) => ({
    label: other,
    icon: <Emblem name={other} size={28} />,
    marks: <Span to={score} fill={names ? PLAIN_COLOUR : "var(--accent)"} />,
    value: formatShare(score),
    tip: `${other}: ${formatShare(score)} alike${names ? `\n${countOf(names.length, MEMBERS)} in both` : ""}`,
    href: teamHref(other),
    below: (
      <>
        {names && `Shares ${listOf(names, NAMES_LISTED)}. `}
        <SiteLink href={compareTeamsHref(team, other)} aria-label={`Compare ${team} with ${other}`}>
          Compare
        </SiteLink>
      </>
    ),
  }));
  const table = {
    columns: ["Team", "Likeness"],
    rows: items.map((row) => [row.team, row.score]),
    hrefs: tracks.map(({ href }) => href),
  };
  return (
    <ChartFrame {...frame} table={table}>
      <TrackRows tracks={tracks} axis="Likeness (%)" ticks={SHARE_TICKS} />
    </ChartFrame>
  );
}

export function SimilarSection({
  profile: { team, overlaps, alike },
  weight,
}: {
  profile: TeamProfile;
  weight: Weight;
}): ReactNode {
  return (
    <Section id="similar" title="The teams most like it" actions={<LikenessTabs weight={weight} />}>
      <div className="columns halves">
        <SimilarTeams
          {...overlaps.source}
          team={team}
          items={overlaps.items}
          title="Most alike in members"
          note="The members whom both have had, out of those whom either has."
        />
        <SimilarTeams
          {...alike.source}
          team={team}
          items={alike.items}
          title="Most alike in powers"
          note={LIKENESS_NOTES[weight]}
        />
      </div>
    </Section>
  );
}
