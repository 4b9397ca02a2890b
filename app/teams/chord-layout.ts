import { arc, chord, type ChordSubgroup, ribbon } from "d3";
import type { TeamOverlaps } from "../../lib/features/heroes/queries/teams/shapes.ts";
import { compareTeamsHref, MEMBERS, TEAMS } from "../_components/hero/hero-text.ts";
import { colourOf, PLAIN_COLOUR } from "../_lib/colours.ts";
import { countOf, listOf } from "../_lib/format.ts";
import { teamHref } from "../_lib/urls.ts";

const RING_RADIUS = 250;
const RING_WIDTH = 14;
const GAP_ANGLE = 0.05;
const NAMES_IN_TIP = 6;

interface Mark {
  readonly path: string;
  readonly colour: string;
  readonly href: string;
  readonly tip: string;
}

export interface ChordLayout {
  readonly radius: number;
  /** `angle` is that of the arc's middle, in degrees clockwise from the top. */
  readonly arcs: readonly (Mark & { team: string; angle: number })[];
  /** `ends` are places in `arcs`. */
  readonly ribbons: readonly (Mark & { ends: readonly number[] })[];
}

const rounded = (path: unknown): string =>
  String(path).replace(/-?[\d.]+(?:e-?\d+)?/g, (number) => String(Number(Number(number).toFixed(1))));

export function chordLayout({ teams, links }: TeamOverlaps): ChordLayout {
  const shared = teams.map(() => teams.map((): readonly string[] => []));
  for (const { from, to, names } of links) shared[from][to] = shared[to][from] = names;
  const chords = chord().padAngle(GAP_ANGLE)(shared.map((row) => row.map(({ length }) => length)));
  const colourAt = (place: number): string => colourOf("publisher", teams[place].publisher);
  const withRadius = (end: ChordSubgroup): ChordSubgroup & { radius: number } => ({
    ...end,
    radius: RING_RADIUS - RING_WIDTH - 3,
  });
  return {
    radius: RING_RADIUS,
    arcs: chords.groups.map(({ index, startAngle, endAngle }) => {
      const { team, members } = teams[index];
      const others = shared[index].filter(({ length }) => length > 0).length;
      return {
        team,
        path: rounded(arc()({ startAngle, endAngle, innerRadius: RING_RADIUS - RING_WIDTH, outerRadius: RING_RADIUS })),
        angle: Math.round((startAngle + endAngle) * (900 / Math.PI)) / 10,
        colour: colourAt(index),
        href: teamHref(team),
        tip: `${team}\n${countOf(members, MEMBERS)}\n${new Set(shared[index].flat()).size} of them also in ${countOf(others, TEAMS)} here`,
      };
    }),
    ribbons: chords.map(({ source, target }) => {
      const [a, b] = [teams[source.index].team, teams[target.index].team];
      const names = shared[source.index][target.index];
      return {
        ends: [source.index, target.index],
        path: rounded(ribbon()({ source: withRadius(source), target: withRadius(target) })),
        colour: colourAt(source.index) === colourAt(target.index) ? colourAt(source.index) : PLAIN_COLOUR,
        href: compareTeamsHref(a, b),
        tip: `${a} and ${b}\n${countOf(names.length, MEMBERS)} in both: ${listOf(names, NAMES_IN_TIP)}`,
      };
    }),
  };
}
