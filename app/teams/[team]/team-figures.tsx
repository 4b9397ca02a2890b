import { greatest, groups, least } from "d3";
import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { TeamProfile } from "../../../lib/features/heroes/queries/teams/shapes.ts";
import { TOTAL_POWER } from "../../../lib/features/heroes/schema.ts";
import { HeroLink } from "../../_components/hero/hero-link.tsx";
import { MEMBERS } from "../../_components/hero/hero-text.ts";
import { Figures } from "../../_components/ui/page-parts.tsx";
import { countOf, formatNumber, listOf } from "../../_lib/format.ts";

const LEADERS_NAMED = 3;

/** A sentence made of whichever facts are on record. */
export function teamSummary({ members: { items } }: TeamProfile): string {
  if (items.length === 0) return "A team whose only members on record are namesakes of other heroes.";
  const [publisher] =
    greatest(
      groups(items, (member) => member.publisher),
      ([, same]) => same.length,
    ) ?? [];
  const leaders = items.filter(({ leader, former }) => leader && !former).map(({ name }) => name);
  return [
    publisher === undefined ? "A team" : `A team from ${publisher}`,
    ` with ${countOf(items.length, MEMBERS)} on record`,
    leaders.length > 0 ? `, led by ${listOf(leaders, LEADERS_NAMED)}.` : ".",
  ].join("");
}

export function TeamFigures({ profile: { members, powers, ratings } }: { profile: TeamProfile }): ReactNode {
  const current = members.items.filter(({ former }) => !former).length;
  const mostShared = powers.items.at(0);
  const total = ratings.items.find(({ rating }) => rating === TOTAL_POWER);
  const first = least(members.items, ({ debut }) => debut);
  const figures = [
    {
      label: "Members",
      value: members.items.length,
      note: `${current} current, ${members.items.length - current} former`,
    },
    mostShared && {
      label: "Powers",
      value: powers.items.length,
      note:
        mostShared.names.length > 1 ? `${mostShared.names.length} have ${label(mostShared.power)}` : "None is shared",
    },
    total && {
      label: "Median total power",
      value: formatNumber(total.median),
      note: `${formatNumber(total.everyone.median)} among all heroes`,
    },
    first && { label: "Earliest debut", value: first.debut, note: <HeroLink name={first.name} size={22} /> },
  ].filter((figure) => figure !== undefined);
  return figures.length > 1 && <Figures figures={figures} />;
}
