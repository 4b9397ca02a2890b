import { ascending, group, sort } from "d3-array";
import type { Db } from "../../datalog/index.ts";
import { cardsOf, checkHero } from "./heroes.ts";
import { defineQuery } from "./named-query.ts";
import { rarityQuery } from "./powers.ts";
import type { Sharing, SimilarHero } from "./shapes.ts";

export const similarQuery = defineQuery<[hero: string], SimilarHero[]>({
  name: "similar-heroes",
  title: "Who is most like a hero?",
  doc: "Ranks heroes by the Jaccard index: the powers that both have, over those that either has.",
  text: `
[:find ?name ?score (distinct ?power)
 :keys name score shared
 :in $ ?hero
 :where [?h :name ?hero]
        [?h :powers ?power]
        [?other :powers ?power]
        [(!= ?h ?other)]
        [?other :kind :hero]
        [?other :name ?name]
        [(q [:find (count ?p) .
             :in $ ?h
             :where [?h :powers ?p]] $ ?h) ?mine]
        [(q [:find ?e (count ?p)
             :where [?e :powers ?p]] $) [[?other ?theirs]]]
        [(q [:find ?e (count ?p)
             :in $ ?h
             :where [?h :powers ?p] [?e :powers ?p]] $ ?h) [[?other ?both]]]
        [(+ ?mine ?theirs) ?sum]
        [(- ?sum ?both) ?either]
        [(/ ?both ?either) ?score]
 :order-by [?score :desc] ?name]`,
  example: ["Storm"],
});

export const sharersQuery = defineQuery<[hero: string], [name: string, power: string][]>({
  name: "shared-powers",
  title: "Who shares a hero's powers?",
  doc: "Every pair of another hero and a power that both have.",
  text: `
[:find ?name ?power
 :in $ ?hero
 :where [?h :name ?hero]
        [?h :powers ?power]
        [?other :powers ?power]
        [(!= ?h ?other)]
        [?other :kind :hero]
        [?other :name ?name]]`,
  example: ["Yoda"],
});

/** Every hero who shares a power with this one, the most alike first. */
export function similarHeroes(db: Db, name: string): SimilarHero[] {
  checkHero(db, name);
  return similarQuery.run(db, name).map((hero) => ({ ...hero, shared: hero.shared.toSorted() }));
}

interface SharingOptions {
  /** How many similar heroes to give. */
  readonly alike: number;
  /** How many heroes to name for each power. */
  readonly names: number;
  /** A power whose heroes are all named. */
  readonly power?: string;
}

export function powerSharing(db: Db, name: string, options: SharingOptions): Sharing {
  checkHero(db, name);
  const similar = similarQuery.run(db, name);
  const places = new Map(similar.map((hero, place) => [hero.name, place]));
  const rarestFirst = rarityQuery.run(db, name).map(({ power }) => power);
  const sharers = group(sharersQuery.run(db, name), ([, power]) => power);

  const closest = similar.slice(0, options.alike);
  const cards = cardsOf(
    db,
    closest.map((hero) => hero.name),
  );
  const alike = closest.map(({ score, shared }, place) => ({
    ...cards[place],
    score,
    shared: rarestFirst.filter((power) => shared.includes(power)),
  }));
  const powers = rarestFirst.map((power) => {
    const others = (sharers.get(power) ?? []).map(([other]) => other);
    const names = sort(others, (a, b) => ascending(places.get(a), places.get(b)));
    return { power, others: others.length, names: power === options.power ? names : names.slice(0, options.names) };
  });
  return {
    name,
    alike: { items: alike, source: similarQuery.source(name) },
    powers: { items: powers, source: sharersQuery.source(name) },
  };
}
