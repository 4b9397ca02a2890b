import { group } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { cardsOf, checkHero } from "./heroes.ts";
import { likenessQueryText } from "./likeness.ts";
import { defineQuery, memoizeByDb } from "./named-query.ts";
import { rarityQuery } from "./powers.ts";
import type { Sharing, SimilarHero, Weight } from "./shapes.ts";

export const similarQuery = defineQuery<[hero: string], [name: string, score: number][]>({
  name: "similar-heroes",
  title: "Who is most like a hero?",
  doc: "Ranks heroes by the Jaccard index: the powers that both have, over those that either has.",
  text: `
[:find ?name ?score
 :in $ ?hero
 :where [?h :name ?hero]
        [(q [:find (count ?power) .
             :in $ ?h
             :where [?h :powers ?power]] $ ?h) ?mine]
        [(q [:find ?name (count ?power) (sum ?shared)
             :in $ ?h
             :where [?other :kind :hero]
                    [(!= ?other ?h)]
                    [?other :name ?name]
                    [?other :powers ?power]
                    (or (and [?h :powers ?power] [(ground 1) ?shared])
                        (and (not [?h :powers ?power]) [(ground 0) ?shared]))]
            $ ?h) [[?name ?theirs ?both]]]
        [(pos? ?both)]
        [(+ ?mine ?theirs) ?sum]
        [(- ?sum ?both) ?either]
        [(/ ?both ?either) ?score]
 :order-by [?score :desc] ?name]`,
  example: ["Storm"],
});

export const similarByRarityQuery = defineQuery<[hero: string, byRarity: true], [name: string, score: number][]>({
  name: "similar-heroes-by-rarity",
  title: "Who is most like a hero, by rare powers?",
  doc: "The Jaccard index again, with each power weighted by ln(heroes with any power / its holders).",
  text: likenessQueryText(`
    [?h :powers ?power]
    [?h :kind :hero]
    [?h :name ?name]`),
  example: ["Magneto", true],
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

const rankSimilar = memoizeByDb((db, name: string, weight: Weight): readonly SimilarHero[] => {
  checkHero(db, name);
  const pairs = group(sharersQuery.run(db, name), ([other]) => other);
  const scores = new Map(weight === "rarity" ? similarByRarityQuery.run(db, name, true) : similarQuery.run(db, name));
  // A power that everyone has weighs nothing by rarity, so those who share only that come last, with 0.
  const unscored = [...pairs.keys()].filter((other) => !scores.has(other)).sort();
  return [...scores.keys(), ...unscored].map((other) => ({
    name: other,
    score: scores.get(other) ?? 0,
    shared: (pairs.get(other) ?? []).map(([, power]) => power).sort(),
  }));
});

/** Every hero who shares a power with this one, the most alike first. */
export function similarHeroes(db: Db, name: string, weight: Weight = "equal"): readonly SimilarHero[] {
  return rankSimilar(db, name, weight);
}

interface SharingOptions {
  /** How many similar heroes to give. */
  readonly alike: number;
  /** How many heroes to name for each power. */
  readonly names: number;
  /** A power whose heroes are all named. */
  readonly power?: string;
  readonly weight?: Weight;
}

export function powerSharing(db: Db, name: string, options: SharingOptions): Sharing {
  const similar = similarHeroes(db, name, options.weight);
  const rarestFirst = rarityQuery.run(db, name).map(({ power }) => power);
  const sharers = new Map(rarestFirst.map((power): [string, string[]] => [power, []]));
  for (const other of similar) for (const power of other.shared) sharers.get(power)?.push(other.name);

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
  const powers = Array.from(sharers, ([power, names]) => ({
    power,
    others: names.length,
    names: power === options.power ? names : names.slice(0, options.names),
  }));
  const source = options.weight === "rarity" ? similarByRarityQuery.source(name, true) : similarQuery.source(name);
  return {
    name,
    alike: { items: alike, source },
    powers: { items: powers, source: sharersQuery.source(name) },
  };
}
