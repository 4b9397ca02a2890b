import { type Keyword, kw } from "../../../edn/index.ts";
import { clusterOrder } from "./layout/cluster-order.ts";
import { defineQuery, memoizeByDb } from "./named-query.ts";
import { correlation, powerRanking } from "./powers.ts";
import type { Matrix } from "./shapes.ts";

export const pairsQuery = defineQuery<[powers: readonly Keyword[]], [a: string, b: string, together: number][]>({
  name: "power-pairs",
  title: "Which powers go together?",
  doc: "For each pair from a list of powers, counts the heroes who have both.",
  text: `
[:find ?a ?b (count ?h)
 :in $ ?powers
 :where [(identity ?powers) [?a ...]]
        [(identity ?powers) [?b ...]]
        [?h :powers ?a]
        [?h :powers ?b]
        [?h :kind :hero]]`,
  example: [["flight", "super-strength", "telepathy", "telekinesis"].map((power) => kw(power))],
});

const POWERS_PER_CLUSTER = 5;

/** How often each two of the `size` most common powers occur together. Correlated powers are next to each other. */
export const powerMatrix = memoizeByDb((db, size: number): Matrix => {
  const { powered, powers: ranked } = powerRanking(db);
  const powers = ranked.items.slice(0, size);
  const keywords = powers.map(({ power }) => kw(power));
  const places = new Map(powers.map(({ power }, place) => [power, place]));

  const together = powers.map(() => powers.map(() => 0));
  for (const [a, b, count] of pairsQuery.run(db, keywords)) together[places.get(a) ?? 0][places.get(b) ?? 0] = count;
  const correlations = together.map((row, a) =>
    row.map((both, b) => (a === b ? 1 : correlation(both, powers[a].holders, powers[b].holders, powered))),
  );

  const order = clusterOrder(correlations, Math.ceil(powers.length / POWERS_PER_CLUSTER));
  const reordered = (cells: number[][]): number[][] => order.map((a) => order.map((b) => cells[a.index][b.index]));
  return {
    powered,
    powers: order.map(({ index, cluster }) => ({ ...powers[index], cluster })),
    together: reordered(together),
    correlations: reordered(correlations),
    source: pairsQuery.source(keywords),
  };
});
