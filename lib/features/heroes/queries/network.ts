import { rollup, sort } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { cardsOf } from "./heroes.ts";
import { layOutIslands } from "./layout/islands.ts";
import { communities, nearestNeighbours } from "./layout/neighbours.ts";
import { rarityWeights } from "./likeness.ts";
import { memoizeByDb } from "./named-query.ts";
import { powerRanking, powerSetsQuery } from "./powers.ts";
import type { Network, Weight } from "./shapes.ts";

/** More dots than this cannot be told apart on a screen. */
export const MOST_DRAWN = 800;
export const NEIGHBOURS = 3;
const POWERS_IN_LABEL = 2;

const radiusOf = (powers: number): number => 2.5 + Math.sqrt(powers) * 0.95;

function sharesOf(sets: readonly (readonly string[])[]): Map<string, number> {
  return rollup(
    sets.flat(),
    (holders) => holders.length / sets.length,
    (power) => power,
  );
}

/** The powers that are more common in a group than overall by the widest margin. */
function distinctivePowers(sets: readonly (readonly string[])[], overall: ReadonlyMap<string, number>): string[] {
  const byMargin = sort(sharesOf(sets), ([power, share]) => (overall.get(power) ?? 0) - share);
  return byMargin.slice(0, POWERS_IN_LABEL).map(([power]) => power);
}

/** Heroes joined to those with the most similar powers, grouped and laid out. */
export const powerNetwork = (db: Db, weight: Weight = "equal"): Network => layOutNetwork(db, weight);

const layOutNetwork = memoizeByDb((db, weight: Weight): Network => {
  const rows = powerSetsQuery.run(db, MOST_DRAWN);
  const sets = rows.map(([, powers]) => powers.toSorted());
  const links = nearestNeighbours(sets, NEIGHBOURS, weight === "rarity" ? rarityWeights(db) : undefined);
  const groups = communities(sets.length, links);
  const radii = sets.map((powers) => radiusOf(powers.length));
  const { nodes, islands } = layOutIslands(radii, links, groups);
  const names = rows.map(([name]) => name);
  const overall = sharesOf(sets);
  return {
    powered: powerRanking(db).powered,
    heroes: cardsOf(db, names).map((card, node) => ({ ...card, ...nodes[node] })),
    links,
    groups: groups.map((members, group) => {
      const own = members.map((node) => sets[node]);
      return { size: members.length, powers: distinctivePowers(own, overall), ...islands[group] };
    }),
    source: powerSetsQuery.source(MOST_DRAWN),
  };
});
