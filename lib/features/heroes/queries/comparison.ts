import { sort } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { factsOf } from "./heroes.ts";
import { defineQuery } from "./named-query.ts";
import { inRatingOrder, RATED } from "./ratings.ts";
import type { Comparison } from "./shapes.ts";

export const comparedRatingsQuery = defineQuery<[names: readonly string[]], Comparison["ratings"]["items"]>({
  name: "compare-ratings",
  title: "Ratings side by side",
  doc: "The ratings of each hero in a list.",
  text: `
[:find ?name ?rating ?value
 :keys name rating value
 :in $ [?name ...]
 :where [?h :name ?name]
        (rated ?h ?rating ?value)${RATED}
 :order-by ?name]`,
  example: [["Batman", "Superman"]],
});

export const comparedPowersQuery = defineQuery<[names: readonly string[]], Comparison["powers"]["items"]>({
  name: "compare-powers",
  title: "Shared and unique powers",
  doc: "For each power, which of the heroes in a list have it.",
  text: `
[:find ?power (distinct ?name)
 :keys power names
 :in $ [?name ...]
 :where [?h :name ?name]
        [?h :powers ?power]
 :order-by ?power]`,
  example: [["Storm", "Thor"]],
});

export function compareHeroes(db: Db, given: readonly string[]): Comparison {
  const names = [...new Set(given)];
  const heroes = names.map((name) => ({ name, facts: factsOf(db, name) }));
  const powers = comparedPowersQuery
    .run(db, names)
    .map(({ power, names: holders }) => ({ power, names: names.filter((name) => holders.includes(name)) }));
  const mostSharedFirst = sort(
    powers,
    (row) => -row.names.length,
    (row) => row.names.map((name) => names.indexOf(name)).join(),
  );
  return {
    heroes,
    ratings: { items: inRatingOrder(comparedRatingsQuery.run(db, names)), source: comparedRatingsQuery.source(names) },
    powers: { items: mostSharedFirst, source: comparedPowersQuery.source(names) },
  };
}
