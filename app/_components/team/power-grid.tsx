"use client";

import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { TeamProfile } from "../../../lib/features/heroes/queries/teams/shapes.ts";
import { countOf, listOf } from "../../_lib/format.ts";
import { powerHref } from "../../_lib/urls.ts";
import { ChartFrame } from "../charts/chart-frame.tsx";
import { GridRows } from "../charts/grid-rows.tsx";
import { HeroLink } from "../hero/hero-link.tsx";
import { MEMBERS, OTHERS } from "../hero/hero-text.ts";
import { PowerNames } from "../power/power-names.tsx";
import { ParamLink, useUrlState } from "../ui/navigation.tsx";
import { Legend } from "../ui/swatch.tsx";

interface PowerGridProps {
  members: readonly { name: string; former?: boolean }[];
  /** The most widely shared first. */
  powers: TeamProfile["powers"];
}

const CELLS = { tight: { width: 21, height: 26 }, roomy: { width: 32, height: 32 } };
const MAX_ROOMY_COLUMNS = 22;
const MAX_COLUMNS = 34;
const MAX_UNIQUE_NAMED = 5;
const NAMES_IN_TIP = 6;
const CURRENT_COLOUR = "var(--data-blue)";
const FORMER_COLOUR = "var(--data-grey)";

/** Members against the powers that they share, and beside each member the powers that nobody else brings. */
export function PowerGrid({ members, powers: { items, source } }: PowerGridProps): ReactNode {
  const showAll = useUrlState().params.get("grid") === "all";
  const shared = items.filter(({ names }) => names.length > 1);
  const columns = showAll ? shared : shared.slice(0, MAX_COLUMNS);
  const powered = members.filter(({ name }) => items.some(({ names }) => names.includes(name)));
  const uniqueTo = (name: string): string[] =>
    items.flatMap(({ power, names }) => (names.length === 1 && names[0] === name ? power : []));
  const isCut = shared.length > MAX_COLUMNS || powered.some(({ name }) => uniqueTo(name).length > MAX_UNIQUE_NAMED + 1);
  const cell = columns.length > MAX_ROOMY_COLUMNS ? CELLS.tight : CELLS.roomy;
  const centre = (place: number): number => (place + 0.5) * cell.width;

  const rows = powered.map(({ name, former }) => ({
    key: name,
    label: <HeroLink name={name} size={22} />,
    marks: (
      <>
        <path
          d={columns.map((_, place) => `M${centre(place)} ${cell.height / 2}v0`).join("")}
          stroke="var(--rule)"
          strokeWidth={4}
          strokeLinecap="round"
        />
        {columns.map(
          ({ power, names }, place) =>
            names.includes(name) && (
              <circle
                key={power}
                cx={centre(place)}
                cy={cell.height / 2}
                r={cell.width / 3}
                fill={former ? FORMER_COLOUR : CURRENT_COLOUR}
                data-tip={`${name}\n${label(power)}, with ${countOf(names.length - 1, OTHERS)}`}
              />
            ),
        )}
      </>
    ),
    after: <PowerNames powers={uniqueTo(name)} most={showAll ? Infinity : MAX_UNIQUE_NAMED} />,
  }));
  const note = (
    <>
      {powered.length < members.length &&
        `Left out: ${countOf(members.length - powered.length, MEMBERS)} with no power on record. `}
      {columns.length < shared.length && `The ${columns.length} most shared of ${shared.length}. `}
      {isCut && (
        <ParamLink changes={{ grid: showAll ? null : "all" }}>{showAll ? "Show fewer" : "Show every power"}</ParamLink>
      )}
    </>
  );
  return (
    <ChartFrame
      {...source}
      title="Who brings what"
      subtitle="A column for each power that two or more have, the most shared first."
      note={note}
      table={() => ({
        columns: ["Power", "Members", "Who"],
        rows: items.map(({ power, names }) => [label(power), names.length, names.join(", ")]),
        hrefs: items.map(({ power }) => powerHref(power)),
      })}
    >
      {powered.some(({ former }) => former) && (
        <Legend
          entries={[
            { label: "Current member", colour: CURRENT_COLOUR },
            { label: "Former member", colour: FORMER_COLOUR },
          ]}
        />
      )}
      <GridRows
        label="Members against powers"
        cell={cell}
        afterHeading="Only this member brings"
        rows={rows}
        columns={columns.map(({ power, names }) => ({
          label: label(power),
          href: powerHref(power),
          tip: `${label(power)}: ${names.length} of ${powered.length}\n${listOf(names, NAMES_IN_TIP)}`,
        }))}
      />
    </ChartFrame>
  );
}
