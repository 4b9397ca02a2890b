import { group, sort } from "d3-array";
import { type Keyword, kw } from "../../../edn/index.ts";
import { defineQuery, memoizeByDb } from "./named-query.ts";
import { holderCounts, powerRanking } from "./powers.ts";
import type { Affinity, Grouping } from "./shapes.ts";

const IN_GROUP = `
 :rules [[(in-group ?by ?h ?group)
          [(= ?by :publisher)]
          [?h :publisher ?publisher]
          [?publisher :name ?group]]
         [(in-group ?by ?h ?group)
          [(= ?by :alignment)]
          [?h :alignment ?group]]
         [(in-group ?by ?h ?group)
          [(= ?by :decade)]
          [?h :debut/year ?year]
          [(mod ?year 10) ?past]
          [(- ?year ?past) ?group]]]`;

export const groupSizesQuery = defineQuery<[by: Keyword], [group: string | number, heroes: number][]>({
  name: "group-sizes",
  title: "Heroes with powers, by publisher, alignment or decade",
  doc: "One rule with three bodies. The input chooses which of them applies.",
  text: `
[:find ?group (count ?h)
 :in $ ?by
 :where [?h :kind :hero]
        [?h :powers _]
        (in-group ?by ?h ?group)${IN_GROUP}
 :order-by [(count ?h) :desc] ?group]`,
  example: [kw("decade")],
});

export const groupPowersQuery = defineQuery<[by: Keyword], [group: string | number, power: string, holders: number][]>({
  name: "powers-by-group",
  title: "Who favours which powers?",
  doc: "Counts the holders of each power in each publisher, alignment or decade.",
  text: `
[:find ?group ?power (count ?h)
 :in $ ?by
 :where [?h :kind :hero]
        (in-group ?by ?h ?group)
        [?h :powers ?power]${IN_GROUP}
 :order-by ?group ?power]`,
  example: [kw("alignment")],
});

/** In a smaller group, one hero moves a share by more than five points. */
const SMALL_BELOW = 20;
const FAVOURITES = 3;

/** How common the `size` most common powers are in each group, against how common they are among everyone. */
export const powerAffinity = memoizeByDb((db, by: Grouping, size: number): Affinity => {
  const { powered, powers: ranked } = powerRanking(db);
  const powers = ranked.items.slice(0, size);
  const everyone = holderCounts(db);
  const byGroup = group(groupPowersQuery.run(db, kw(by)), ([name]) => name);
  const sizes = groupSizesQuery.run(db, kw(by));

  const groups = (by === "decade" ? sort(sizes, ([decade]) => decade) : sizes).map(([name, heroes]) => {
    const counts = new Map(byGroup.get(name)?.map(([, power, holders]) => [power, holders]));
    const usualShare = (power: string): number => (everyone.get(power) ?? 0) / powered;
    const entry = (power: string): Affinity["groups"][number]["powers"][number] => {
      const holders = counts.get(power) ?? 0;
      return { power, holders, share: holders / heroes, ratio: holders / heroes / usualShare(power) };
    };
    // One holder is no pattern.
    const favoured = Array.from(counts.keys(), entry).filter(({ holders, ratio }) => holders > 1 && ratio > 1);
    return {
      group: String(name),
      heroes,
      small: heroes < SMALL_BELOW,
      powers: powers.map(({ power }) => entry(power)),
      favourites: sort(favoured, ({ power, share }) => usualShare(power) - share).slice(0, FAVOURITES),
    };
  });
  return { by, powered, "small-below": SMALL_BELOW, powers, groups, source: groupPowersQuery.source(kw(by)) };
});
