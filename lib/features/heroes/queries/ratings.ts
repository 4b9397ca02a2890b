import { group, sort } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { RATINGS, TOTAL_POWER } from "../schema.ts";
import { defineQuery } from "./named-query.ts";
import type { Profile } from "./shapes.ts";

const AGAINST_EVERYONE = `
 :where [?h :name ?hero]
        (rated ?h ?rating ?value)
        (rated ?other ?rating ?theirs)
        [?other :kind :hero]`;

export const RATED = `
 :rules [[(rated ?h ?rating ?value)
          [?h :stats ?stat]
          [?stat :stat/name ?rating]
          [?stat :stat/value ?value]]]`;

export const ratingsQuery = defineQuery<[hero: string], Profile["ratings"]["items"]>({
  name: "ratings-and-medians",
  title: "A hero's ratings against the median",
  doc: "Without :with, heroes who have the same rating would count once.",
  text: `
[:find ?rating ?value (median ?theirs)
 :keys rating value median
 :with ?other
 :in $ ?hero${AGAINST_EVERYONE}${RATED}]`,
  example: ["Batman"],
});

export const standingQuery = defineQuery<
  [hero: string],
  { rating: string; value: number; side: number; heroes: number }[]
>({
  name: "rating-standing",
  title: "Where do a hero's ratings stand?",
  doc: "Counts the heroes who are rated lower (-1), the same (0) and higher (1).",
  text: `
[:find ?rating ?value ?side (count ?other)
 :keys rating value side heroes
 :in $ ?hero${AGAINST_EVERYONE}
        [(compare ?theirs ?value) ?side]${RATED}]`,
  example: ["Batman"],
});

const ORDER: readonly string[] = [...RATINGS, TOTAL_POWER];

/** The usual ratings in their usual order, and then any others by name. */
export function inRatingOrder<Row extends { rating: string }>(rows: Iterable<Row>): Row[] {
  const place = ({ rating }: Row): number => (ORDER.includes(rating) ? ORDER.indexOf(rating) : ORDER.length);
  return sort(rows, place, ({ rating }) => rating);
}

export function ratingsOf(db: Db, name: string): Profile["ratings"] {
  return { items: inRatingOrder(ratingsQuery.run(db, name)), source: ratingsQuery.source(name) };
}

export function percentilesOf(db: Db, name: string): Profile["percentiles"] {
  const byRating = group(standingQuery.run(db, name), ({ rating }) => rating);
  const items = Array.from(byRating, ([rating, rows]) => {
    const [lower, equal, higher] = [-1, 0, 1].map((side) => rows.find((row) => row.side === side)?.heroes ?? 0);
    const percentile = (100 * (lower + equal / 2)) / (lower + equal + higher);
    return { rating, value: rows[0].value, lower, equal, higher, percentile };
  });
  return { items: inRatingOrder(items), source: standingQuery.source(name) };
}
