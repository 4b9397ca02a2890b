import type { Db } from "../../../datalog/index.ts";
import { defineQuery } from "./named-query.ts";
import type { Character, Namesake, Profile } from "./shapes.ts";

type Id = string | number;

export const namesakesQuery = defineQuery<[hero: string], [id: Id, facts: Character][]>({
  name: "namesakes",
  title: "Others who bear a hero's name",
  doc: "Each is a component of the hero, with facts of its own and no :name.",
  text: `
[:find ?namesake
       (pull ?namesake [* {:publisher [:name]
                           :nemesis [:name :kind]
                           :relatives [:relationship {:relative [:name :kind]}]}])
 :in $ ?hero
 :where [?h :name ?hero]
        [?h :namesakes ?namesake]
 :order-by ?namesake]`,
  example: ["Spider-Man"],
});

export const namesakeHeroesQuery = defineQuery<[], { bearer: string; namesake: Id; hero: string }[]>({
  name: "namesakes-who-are-heroes",
  title: "Namesakes who are heroes in their own right",
  doc: "Matches a namesake's real name with another hero's name or real name.",
  text: `
[:find ?bearer ?namesake ?hero
 :keys bearer namesake hero
 :where [?b :namesakes ?namesake]
        [?b :name ?bearer]
        [?namesake :full-name ?real]
        (or [?h :full-name ?real]
            [?h :name ?real])
        [(!= ?h ?b)]
        [?h :kind :hero]
        [?h :name ?hero]
 :order-by ?bearer ?hero]`,
  example: [],
});

export const aliasesQuery = defineQuery<[hero: string], Profile["borrowed"]>({
  name: "borrowed-names",
  title: "Who else has gone by a hero's name?",
  doc: "Pairs in which one hero's alias is the other's name, with the given hero on either side.",
  text: `
[:find ?name ?alias
 :keys name alias
 :in $ ?hero
 :where [?h :name ?hero]
        (or-join [?h ?borrower ?owner]
          (and [(identity ?h) ?borrower] (goes-by ?borrower ?owner))
          (and [(identity ?h) ?owner] (goes-by ?borrower ?owner)))
        [?borrower :name ?name]
        [?owner :name ?alias]
 :rules [[(goes-by ?borrower ?owner)
          (or [?borrower :aliases ?alias]
              [?borrower :alter-egos ?alias])
          [?owner :name ?alias]
          [?owner :kind :hero]
          [?borrower :kind :hero]
          [(!= ?borrower ?owner)]]]
 :order-by ?alias ?name]`,
  example: ["Robin"],
});

/**
 * The hero's namesakes, other heroes' namesakes who have this hero's real name, and heroes whose alias is another's
 * name.
 */
export function namesakesOf(db: Db, name: string): Pick<Profile, "namesakes" | "namesake-of" | "borrowed"> {
  const namesakeHeroes = namesakeHeroesQuery.run(db);
  const namesakes = namesakesQuery.run(db, name).map(([id, facts], place): Namesake => ({
    number: place + 1,
    facts,
    heroes: namesakeHeroes.filter(({ namesake }) => namesake === id).map(({ hero }) => hero),
  }));
  const elsewhere = namesakeHeroes
    .filter(({ hero }) => hero === name)
    .map(({ bearer, namesake }) => ({
      name: bearer,
      number: namesakesQuery.run(db, bearer).findIndex(([id]) => id === namesake) + 1,
    }));
  return {
    namesakes: { items: namesakes, source: namesakesQuery.source(name) },
    "namesake-of": elsewhere,
    borrowed: aliasesQuery.run(db, name),
  };
}
