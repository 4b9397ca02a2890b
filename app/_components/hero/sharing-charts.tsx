"use client";

import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Sharing, Weight } from "../../../lib/features/heroes/queries/shapes.ts";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { countOf, formatNumber, formatShare, HEROES, listOf } from "../../_lib/format.ts";
import { heroHref, powerHref } from "../../_lib/urls.ts";
import { ChartFrame } from "../charts/chart-frame.tsx";
import { countScale, SHARE_TICKS, Span, TrackRows } from "../charts/track-rows.tsx";
import { ParamLink, SiteLink, useUrlState } from "../ui/navigation.tsx";
import { Emblem } from "./emblem.tsx";
import { HeroNames } from "./hero-names.tsx";
import { compareHref, heroesWith, POWERS } from "./hero-text.ts";
import { LIKENESS_NOTES, LikenessTabs, weightOf } from "./likeness.tsx";
import { EXPANDED_POWER } from "./sharing-params.ts";

const POWERS_NAMED = 4;
const MIN_ALIKE = 6;
/** Beyond this many, a power's heroes are better read as a paged list. */
const MAX_LISTED = 500;

function MostAlike({ sharing: { name, alike, powers }, weight }: { sharing: Sharing; weight: Weight }): ReactNode {
  const own = powers.items.length;
  // As many rows as the chart beside it, so that the two end together.
  const heroes = alike.items.slice(0, Math.max(MIN_ALIKE, own));
  const tracks = heroes.map(({ name: other, score, shared, powers: theirs }) => ({
    label: other,
    icon: <Emblem name={other} size={28} />,
    marks: <Span to={score} fill="var(--accent)" />,
    value: formatShare(score),
    tip: [
      `${other}: ${formatShare(score)} alike`,
      `Both have ${countOf(shared.length, POWERS)}`,
      `Only ${name}: ${own - shared.length}`,
      `Only ${other}: ${theirs - shared.length}`,
    ].join("\n"),
    href: heroHref(other),
    below: (
      <>
        Shares {listOf(shared.map(label), POWERS_NAMED)}.{" "}
        <SiteLink href={compareHref(name, other)} aria-label={`Compare ${name} with ${other}`}>
          Compare
        </SiteLink>
      </>
    ),
  }));
  return (
    <ChartFrame
      {...alike.source}
      title={`Most like ${name}`}
      subtitle="The rarest shared powers are named first."
      actions={<LikenessTabs weight={weight} />}
      note={LIKENESS_NOTES[weight]}
      table={{
        columns: ["Hero", "Likeness", "Shared", "Shared powers"],
        rows: heroes.map((hero) => [hero.name, hero.score, hero.shared.length, hero.shared.map(label).join(", ")]),
        hrefs: heroes.map((hero) => heroHref(hero.name)),
      }}
    >
      {tracks.length === 0 && <p className="notice">Nobody else has any of these powers.</p>}
      {tracks.length > 0 && <TrackRows tracks={tracks} axis="Likeness (%)" ticks={SHARE_TICKS} />}
    </ChartFrame>
  );
}

function Sharers({
  power,
  others,
  names,
  opened,
}: Sharing["powers"]["items"][number] & { opened: boolean }): ReactNode {
  if (others === 0) return "Nobody else has it.";
  const listed = names.slice(0, MAX_LISTED);
  const rest = others - listed.length;
  const more = {
    children: `${formatNumber(rest)} more`,
    style: { whiteSpace: "nowrap" },
    "aria-label": `${formatNumber(rest)} more with ${label(power)}`,
  };
  return (
    <>
      <HeroNames names={listed} />
      {rest > 0 && " and "}
      {rest > 0 && opened && <SiteLink {...more} href={heroesWith("powers", power)} />}
      {rest > 0 && !opened && <ParamLink {...more} changes={{ [EXPANDED_POWER]: power }} />}
      {opened && " · "}
      {opened && <ParamLink changes={{ [EXPANDED_POWER]: null }}>Show fewer</ParamLink>}
    </>
  );
}

function WhoShares({ sharing: { powers }, opened }: { sharing: Sharing; opened: string | null }): ReactNode {
  const { ticks, shareOf } = countScale(powers.items.map(({ others }) => others));
  const tracks = powers.items.map((row) => ({
    label: label(row.power),
    marks: <Span to={shareOf(row.others)} fill={PLAIN_COLOUR} />,
    value: formatNumber(row.others),
    tip: `${label(row.power)}\nShared with ${countOf(row.others, HEROES)}`,
    href: powerHref(row.power),
    below: <Sharers {...row} opened={row.power === opened} />,
  }));
  return (
    <ChartFrame
      {...powers.source}
      title="Who shares each power"
      subtitle="The rarest power comes first, and under each the heroes who are most alike."
      table={{
        columns: ["Power", "Other heroes", "Most alike"],
        rows: powers.items.map(({ power, others, names }) => [label(power), others, names.join(", ")]),
        hrefs: tracks.map(({ href }) => href),
      }}
    >
      <TrackRows tracks={tracks} axis="Other heroes who have it" ticks={ticks} />
    </ChartFrame>
  );
}

/** For a hero who has at least one power. A client component, as its data is far smaller than its hundreds of links. */
export function SharingCharts({ sharing }: { sharing: Sharing }): ReactNode {
  const { params } = useUrlState();
  return (
    <div className="columns halves">
      <MostAlike sharing={sharing} weight={weightOf(params)} />
      <WhoShares sharing={sharing} opened={params.get(EXPANDED_POWER)} />
    </div>
  );
}
