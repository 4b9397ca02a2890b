import { sort } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { type Keyword, kw } from "../../../edn/index.ts";
import { cardsOf } from "./heroes.ts";
import { defineQuery, memoizeByDb } from "./named-query.ts";
import { notFound, suggestions } from "./not-found.ts";
import type { Breakdown, Holders, PowerCount, Ranking } from "./shapes.ts";

export const rankingQuery = defineQuery<[], PowerCount[]>({
  name: "power-ranking",
  title: "The most common powers",
  doc: "Counts the heroes who have each power.",
  text: `
[:find ?power (count ?h)
 :keys power holders
 :where [?h :kind :hero]
        [?h :powers ?power]
 :order-by [holders :desc] power]`,
  example: [],
});

export const poweredQuery = defineQuery<[], number | null>({
  name: "heroes-with-powers",
  title: "How many heroes have a power?",
  doc: "Counts the heroes with at least one power on record.",
  text: `
[:find (count ?h) .
 :where [?h :kind :hero]
        [?h :powers _]]`,
  example: [],
});

const MOST_POWERS_FIRST = `
 :in $ ?limit
 :where [?h :kind :hero]
        [?h :name ?name]
        [?h :powers ?power]
 :order-by [(count ?power) :desc] ?name
 :limit ?limit`;

export const mostPowersQuery = defineQuery<[limit: number], [name: string, powers: number][]>({
  name: "most-powers",
  title: "Who has the most powers?",
  doc: "Counts each hero's powers and keeps the top of the list.",
  text: `
[:find ?name (count ?power)${MOST_POWERS_FIRST}]`,
  example: [10],
});

export const powerSetsQuery = defineQuery<[limit: number], [name: string, powers: string[], count: number][]>({
  name: "power-sets",
  title: "Each hero's set of powers",
  doc: "Gathers the powers of the heroes who have the most.",
  text: `
[:find ?name (distinct ?power) (count ?power)${MOST_POWERS_FIRST}]`,
  example: [10],
});

export const rarityQuery = defineQuery<[hero: string], PowerCount[]>({
  name: "power-rarity",
  title: "How rare are a hero's powers?",
  doc: "Counts the holders of each of one hero's powers.",
  text: `
[:find ?power (count ?holder)
 :keys power holders
 :in $ ?hero
 :where [?h :name ?hero]
        [?h :powers ?power]
        [?holder :powers ?power]
        [?holder :kind :hero]
 :order-by holders power]`,
  example: ["Storm"],
});

const HAS_ALL = `
 :rules [[(lacks-one [?h ?wanted])
          [(identity ?wanted) [?power ...]]
          (not [?h :powers ?power])]]`;

export const holdersQuery = defineQuery<[wanted: readonly Keyword[]], string[]>({
  name: "has-all-powers",
  title: "Who has all of these powers?",
  doc: "To have them all is to lack none: a double negation.",
  text: `
[:find [?name ...]
 :in $ ?wanted
 :where [?h :kind :hero]
        (not (lacks-one ?h ?wanted))
        [?h :name ?name]${HAS_ALL}
 :order-by ?name]`,
  example: [[kw("flight"), kw("super-strength"), kw("vision-x-ray")]],
});

export const companionsQuery = defineQuery<[wanted: readonly Keyword[]], [power: string, together: number][]>({
  name: "companion-powers",
  title: "What comes with a power?",
  doc: "Counts the powers of the heroes who have all of the given ones.",
  text: `
[:find ?companion (count ?h)
 :in $ ?wanted
 :where [?h :kind :hero]
        (not (lacks-one ?h ?wanted))
        [?h :powers ?companion]${HAS_ALL}
 :order-by [(count ?h) :desc] ?companion]`,
  example: [[kw("levitation")]],
});

export const breakdownQuery = defineQuery<[wanted: readonly Keyword[], attribute: Keyword], Breakdown["items"]>({
  name: "holders-by-attribute",
  title: "Who holds a power, by publisher or alignment?",
  doc: "Groups the holders by any attribute, and shows a reference by its name.",
  text: `
[:find ?label (count ?h)
 :keys value heroes
 :in $ ?wanted ?attribute
 :where [?h :kind :hero]
        (not (lacks-one ?h ?wanted))
        [?h ?attribute ?value]
        (or-join [?value ?label]
          [?value :name ?label]
          (and [(keyword? ?value)] [(identity ?value) ?label]))${HAS_ALL}
 :order-by [heroes :desc] value]`,
  example: [[kw("flight")], kw("publisher")],
});

const TOP_HEROES = 20;
const ALPHABET = new Intl.Collator("en");

export const powerRanking = memoizeByDb((db): Ranking => {
  const topHeroes = mostPowersQuery.run(db, TOP_HEROES).map(([name]) => name);
  return {
    powered: poweredQuery.run(db) ?? 0,
    powers: { items: rankingQuery.run(db), source: rankingQuery.source() },
    heroes: { items: cardsOf(db, topHeroes), source: mostPowersQuery.source(TOP_HEROES) },
  };
});

/** The phi coefficient of two sets of heroes, from their sizes. It is 0 where a set holds everyone or no one. */
export function correlation(both: number, first: number, second: number, all: number): number {
  const spread = Math.sqrt(first * (all - first) * second * (all - second));
  return spread === 0 ? 0 : (both * all - first * second) / spread;
}

/** How many heroes have each power. Throws if nobody has one of `required`. */
export function holderCounts(db: Db, required: readonly string[] = []): Map<string, number> {
  const counts = new Map(powerRanking(db).powers.items.map(({ power, holders }) => [power, holders]));
  const unknown = required.find((power) => !counts.has(power));
  if (unknown !== undefined) throw notFound("power", unknown, suggestions(unknown, [...counts.keys()]));
  return counts;
}

/** A page of the heroes who have every one of `powers`, and what else they tend to have. */
export function powerHolders(db: Db, powers: readonly string[], offset: number, limit: number): Holders {
  const { powered } = powerRanking(db);
  const counts = holderCounts(db, powers);
  const wanted = [...new Set(powers)].map((power) => kw(power));
  const names = holdersQuery.run(db, wanted).sort(ALPHABET.compare);
  const companions = companionsQuery
    .run(db, wanted)
    .filter(([power]) => !powers.includes(power))
    .map(([power, together]) => {
      const holders = counts.get(power) ?? together;
      return { power, holders, together, correlation: correlation(together, names.length, holders, powered) };
    });
  const by = (attribute: Keyword): Breakdown => ({
    items: breakdownQuery.run(db, wanted, attribute),
    source: breakdownQuery.source(wanted, attribute),
  });
  return {
    items: cardsOf(db, names.slice(offset, offset + limit)),
    source: holdersQuery.source(wanted),
    total: names.length,
    publishers: by(kw("publisher")),
    alignments: by(kw("alignment")),
    powered,
    companions: { items: sort(companions, (each) => -each.correlation), source: companionsQuery.source(wanted) },
  };
}
