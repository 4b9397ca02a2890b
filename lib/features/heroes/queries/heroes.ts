import { group } from "d3-array";
import { type Db, q } from "../../../datalog/index.ts";
import type { EdnRecord } from "../../../edn/index.ts";
import { defineQuery, memoizeByDb } from "./named-query.ts";
import { notFound, suggestions } from "./not-found.ts";
import type { Card, Character } from "./shapes.ts";

export const namesQuery = defineQuery<[], string[]>({
  name: "hero-names",
  title: "Every hero's name",
  doc: "Publishers and relatives have names too, so the query asks for the kind.",
  text: `
[:find [?name ...]
 :where [?h :kind :hero]
        [?h :name ?name]
 :order-by ?name]`,
  example: [],
});

export const heroQuery = defineQuery<[hero: string], Character | null>({
  name: "hero",
  title: "All about one hero",
  doc: "Pulls every fact, with components nested and other references by name.",
  text: `
[:find (pull ?h [* {:publisher [:db/id :name]
                    :creator [:db/id :name]
                    :nemesis [:db/id :name]
                    :relatives [* {:relative [:db/id :name]}]
                    :namesakes 1}]) .
 :in $ ?hero
 :where [?h :name ?hero]
        [?h :kind :hero]]`,
  example: ["Batman"],
});

export const otherNamesQuery = defineQuery<[], [other: string, hero: string][]>({
  name: "other-names",
  title: "Real names and aliases",
  doc: "Every other name that a hero goes by.",
  text: `
[:find ?other ?hero
 :where [?h :kind :hero]
        [?h :name ?hero]
        (or [?h :full-name ?other]
            [?h :aliases ?other])
 :order-by ?hero ?other]`,
  example: [],
});

interface PulledCard extends Pick<Character, "alignment" | "powers" | "publisher"> {
  readonly name: string;
}

export const cardsQuery = defineQuery<[names: readonly string[]], PulledCard[]>({
  name: "hero-cards",
  title: "Several heroes in brief",
  doc: "Pulls the publisher, alignment and powers of each hero in a list.",
  text: `
[:find [(pull ?h [:name :alignment :powers {:publisher [:name]}]) ...]
 :in $ [?name ...]
 :where [?h :name ?name]]`,
  example: [["Storm", "Thor"]],
});

/** Sorted, without publishers or relatives. */
export const heroNames = memoizeByDb((db): readonly string[] => namesQuery.run(db));

const nameSet = memoizeByDb((db) => new Set(heroNames(db)));
const heroesByOtherName = memoizeByDb((db) => group(otherNamesQuery.run(db), ([other]) => other));

/** Throws unless a hero has this name. The error suggests near names, and heroes for whom it is a real name or alias. */
export function checkHero(db: Db, name: string): void {
  if (nameSet(db).has(name)) return;
  const others = heroesByOtherName(db);
  const byOtherName = suggestions(name, [...others.keys()]).flatMap((other) => others.get(other) ?? []);
  throw notFound("hero", name, [...suggestions(name, heroNames(db)), ...byOtherName.map(([, hero]) => hero)]);
}

const pulledHeroes = memoizeByDb(() => new Map<string, EdnRecord>());

/** The hero's facts by attribute, with their keywords and instants. */
export function pullHero(db: Db, name: string): EdnRecord {
  checkHero(db, name);
  const pulled = pulledHeroes(db);
  const hero = pulled.get(name) ?? q<EdnRecord>(heroQuery.text, db, name);
  pulled.set(name, hero);
  return hero;
}

export function factsOf(db: Db, name: string): Character {
  checkHero(db, name);
  return heroQuery.run(db, name) ?? {};
}

/** In the order of `names`. */
export function cardsOf(db: Db, names: readonly string[]): Card[] {
  // Without heroes there may be no schema, and the pull needs one.
  if (names.length === 0) return [];
  const pulled = new Map(cardsQuery.run(db, names).map((card) => [card.name, card]));
  return names.map((name) => {
    const { publisher, alignment, powers = [] } = pulled.get(name) ?? {};
    return { name, publisher: publisher?.at(0)?.name, alignment, powers: powers.length };
  });
}
