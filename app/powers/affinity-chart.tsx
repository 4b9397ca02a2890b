"use client";

import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Affinity } from "../../lib/features/heroes/queries/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import type { TableData } from "../_components/charts/chart-table.tsx";
import { GridRows } from "../_components/charts/grid-rows.tsx";
import { heroesWith } from "../_components/hero/hero-text.ts";
import { PowerNames } from "../_components/power/power-names.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { countOf, formatNumber, formatShare, HEROES } from "../_lib/format.ts";
import { powerHref, withParams } from "../_lib/urls.ts";
import styles from "./affinity.module.css";

type Group = Affinity["groups"][number];

const CELL = { width: 38, height: 38 };
const MAX_GROUPS = 12;
/** The ratio to everyone's share that gets the strongest colour, as does its inverse. */
const STRONG = 2.5;
const KEY = [0.4, 0.67, 1, 1.5, 2.5];

/** The colour stays light enough for the figure on it to be read. */
function paint(ratio: number): { fill: string; fillOpacity: number } {
  const strength = Math.min(1, Math.abs(Math.log(ratio)) / Math.log(STRONG));
  return { fill: ratio < 1 ? "var(--data-red)" : "var(--data-blue)", fillOpacity: Math.round(strength * 58) / 100 };
}

function groupLabel(by: Affinity["by"], group: string): string {
  return by === "decade" ? `${group}s` : by === "alignment" ? label(group) : group;
}

function groupHref(by: Affinity["by"], group: string): string {
  if (by !== "decade") return heroesWith(by, group);
  return withParams("/heroes", { "debut/year": [`ge:${group}`, `lt:${Number(group) + 10}`] });
}

function Percentage({ place, share }: { place: number; share: number }): ReactNode {
  return (
    <text x={(place + 0.5) * CELL.width} y={CELL.height / 2} dy="0.35em" className={styles.figure}>
      {Math.round(share * 100)}
    </text>
  );
}

/** A small group's cells are dots and not squares, so that its chance extremes do not dominate the picture. */
function Cells({ affinity, group, first }: { affinity: Affinity; group: Group; first: boolean }): ReactNode {
  return group.powers.map(({ power, holders, share, ratio }, place) => {
    const tip = [
      `${groupLabel(affinity.by, group.group)}: ${label(power)}`,
      `${formatNumber(holders)} of ${formatNumber(group.heroes)} (${formatShare(share)})`,
      `Everyone: ${formatShare(affinity.powers[place].holders / affinity.powered)}`,
      `${ratio.toFixed(1)} times as common${group.small ? ", but in a small group" : ""}`,
    ].join("\n");
    const inset = group.small ? 6 : 1;
    return (
      <SiteLink
        key={power}
        href={withParams(groupHref(affinity.by, group.group), { powers: power })}
        className={styles.cell}
        data-tip={tip}
        aria-label={`${Math.round(share * 100)} percent. ${tip.replaceAll("\n", ". ")}`}
        tabIndex={first && place === 0 ? 0 : -1}
      >
        <rect
          x={place * CELL.width + inset}
          y={inset}
          width={CELL.width - 2 * inset}
          height={CELL.height - 2 * inset}
          rx={group.small ? CELL.width : 0}
          {...paint(ratio)}
          {...(group.small && { opacity: 0.55 })}
        />
        <Percentage place={place} share={share} />
      </SiteLink>
    );
  });
}

function ColourKey(): ReactNode {
  return (
    <div className={styles.key}>
      <span>Rarer than usual</span>
      <svg width={KEY.length * 34} height={28} role="img" aria-label="From 0.4 to 2.5 times everyone’s share">
        {KEY.map((ratio, place) => (
          <g key={ratio}>
            <rect x={place * 34} width={33} height={12} {...paint(ratio)} />
            <text x={place * 34 + 17} y={25} textAnchor="middle">
              ×{Number(ratio.toFixed(1))}
            </text>
          </g>
        ))}
      </svg>
      <span>More common</span>
    </div>
  );
}

export function AffinityChart({ affinity }: { affinity: Affinity }): ReactNode {
  const { by, groups, powers, powered } = affinity;
  const shown = by === "decade" ? groups : groups.slice(0, MAX_GROUPS);
  const rowLabel = (name: ReactNode, heroes: number, small = false): ReactNode => (
    <span className={styles.group}>
      <b>{name}</b>
      <small>
        {countOf(heroes, HEROES)} {small && <i>small group</i>}
      </small>
    </span>
  );
  const everyone = {
    key: "",
    label: rowLabel("Everyone", powered),
    marks: powers.map(({ power, holders }, place) => (
      <Percentage key={power} place={place} share={holders / powered} />
    )),
  };
  const rows = shown.map((group, place) => ({
    key: group.group,
    label: rowLabel(
      <SiteLink href={groupHref(by, group.group)}>{groupLabel(by, group.group)}</SiteLink>,
      group.heroes,
      group.small,
    ),
    marks: <Cells affinity={affinity} group={group} first={place === 0} />,
    after: <PowerNames powers={group.favourites.map(({ power }) => power)} />,
  }));
  const table = (): TableData => ({
    columns: [label(by), "Power", "Holders", "Of", "Share", "Times everyone’s share", "Small group"],
    rows: groups.flatMap(({ group, heroes, small, powers: own }) =>
      own.map(({ power, holders, share, ratio }) => [
        groupLabel(by, group),
        label(power),
        holders,
        heroes,
        share,
        ratio,
        small ? "yes" : "no",
      ]),
    ),
  });
  return (
    <ChartFrame
      {...affinity.source}
      title={`The ${powers.length} most common powers, by ${by}`}
      subtitle="The percentage who have each power, of the group’s heroes with any power on record."
      note={
        `A group of fewer than ${affinity["small-below"]} is small and drawn with dots: one hero can swing its figures.` +
        (shown.length < groups.length ? ` The table has all ${groups.length} groups.` : "")
      }
      table={table}
    >
      <ColourKey />
      <GridRows
        label={`Powers by ${by}`}
        cell={CELL}
        afterHeading="Favourites, of all powers"
        columns={powers.map(({ power, holders }) => ({
          label: label(power),
          href: powerHref(power),
          tip: `${label(power)}\n${countOf(holders, HEROES)}`,
        }))}
        rows={[everyone, ...rows]}
      />
    </ChartFrame>
  );
}
