import type { Db } from "../../../datalog/index.ts";
import { type Keyword, kw } from "../../../edn/index.ts";
import { defineQuery } from "./named-query.ts";
import type { PowerCount, Race } from "./shapes.ts";

export const membersQuery = defineQuery<[race: Keyword], { name: string; powerless: boolean }[]>({
  name: "race-members",
  title: "The members of a race",
  doc: "Lists them, and says who has no power on record.",
  text: `
[:find ?name ?powerless
 :keys name powerless
 :in $ ?race
 :where [?h :race ?race]
        [?h :kind :hero]
        [?h :name ?name]
        [(missing? $ ?h :powers) ?powerless]
 :order-by ?name]`,
  example: [kw("kryptonian")],
});

export const racePowersQuery = defineQuery<[race: Keyword], PowerCount[]>({
  name: "race-powers",
  title: "The powers of a race",
  doc: "Counts the members who have each power.",
  text: `
[:find ?power (count ?h)
 :keys power holders
 :in $ ?race
 :where [?h :race ?race]
        [?h :kind :hero]
        [?h :powers ?power]
 :order-by [holders :desc] power]`,
  example: [kw("kryptonian")],
});

export const commonPowersQuery = defineQuery<[race: Keyword], string[]>({
  name: "race-common-powers",
  title: "Which powers does a whole race share?",
  doc: "The powers that no member lacks, leaving out members with none on record.",
  text: `
[:find [?power ...]
 :in $ ?race
 :where (member ?race ?h)
        [?h :powers ?power]
        (not-join [?race ?power]
          (member ?race ?other)
          (not [?other :powers ?power]))
 :rules [[(member ?race ?h)
          [?h :race ?race]
          [?h :kind :hero]
          [?h :powers _]]]
 :order-by ?power]`,
  example: [kw("kryptonian")],
});

const TRAITS = ["alignment", "gender", "eye-color", "hair-color", "skin-color"].map((name) => kw(name));

export const traitsQuery = defineQuery<
  [race: Keyword, attributes: readonly Keyword[]],
  [attribute: string, value: string, members: number][]
>({
  name: "race-traits",
  title: "The looks and leanings of a race",
  doc: "An attribute can be a variable: this counts the values of several at once.",
  text: `
[:find ?attribute ?value (count ?h)
 :in $ ?race [?attribute ...]
 :where [?h :race ?race]
        [?h :kind :hero]
        [?h ?attribute ?value]
 :order-by ?attribute [(count ?h) :desc]]`,
  example: [kw("kryptonian"), TRAITS],
});

const MEMBERS_NAMED = 12;

/** What the race of the hero `name` has in common. */
export function raceOf(db: Db, name: string, race: string): Race {
  const keyword = kw(race);
  const members = membersQuery.run(db, keyword);
  return {
    race,
    members: members.length,
    names: members.flatMap((member) => (member.name === name ? [] : [member.name])).slice(0, MEMBERS_NAMED),
    powered: members.filter(({ powerless }) => !powerless).length,
    common: commonPowersQuery.run(db, keyword),
    traits: traitsQuery
      .run(db, keyword, TRAITS)
      .flatMap(([attribute, value, count]) => (count === members.length ? [{ attribute, value }] : [])),
    powers: { items: racePowersQuery.run(db, keyword), source: racePowersQuery.source(keyword) },
  };
}
