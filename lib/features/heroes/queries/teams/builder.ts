import { sort } from "d3-array";
import type { Db } from "../../../../datalog/index.ts";
import { type Keyword, kw } from "../../../../edn/index.ts";
import { comparedPowersQuery } from "../comparison.ts";
import { cardsOf, checkHero } from "../heroes.ts";
import { defineQuery, memoizeByDb } from "../named-query.ts";
import { holderCounts, powerRanking } from "../powers.ts";
import { mostSharedFirst } from "./profile.ts";
import { smallestCover } from "./set-cover.ts";
import type { Coverage, SmallestTeam } from "./shapes.ts";

export const candidatesQuery = defineQuery<
  [team: readonly string[], limit: number],
  [name: string, adds: string[], count: number][]
>({
  name: "who-adds-most",
  title: "Who would add most to a team?",
  doc: "Gathers each hero's powers that nobody in a list of heroes has.",
  text: `
[:find ?name (distinct ?power) (count ?power)
 :in $ ?team ?limit
 :where [?h :kind :hero]
        [?h :name ?name]
        [?h :powers ?power]
        (not-join [?team ?power]
          [(identity ?team) [?member-name ...]]
          [?member :name ?member-name]
          [?member :powers ?power])
 :order-by [(count ?power) :desc] ?name
 :limit ?limit]`,
  example: [["Storm", "Batman"], 8],
});

export const wantedPowersQuery = defineQuery<[powers: readonly Keyword[]], [name: string, covers: string[]][]>({
  name: "has-some-powers",
  title: "Who has some of these powers?",
  doc: "For each hero, which powers from a list the hero has. The smallest team is chosen from these rows.",
  text: `
[:find ?name (distinct ?power)
 :in $ [?power ...]
 :where [?h :powers ?power]
        [?h :kind :hero]
        [?h :name ?name]
 :order-by ?name]`,
  example: [[kw("flight"), kw("telepathy"), kw("weather-control")]],
});

/** The powers that some heroes have between them, and the `limit` heroes who would add the most. */
export function powerCoverage(db: Db, given: readonly string[], limit: number): Coverage {
  const names = [...new Set(given)];
  for (const name of names) checkHero(db, name);
  const powers = mostSharedFirst(comparedPowersQuery.run(db, names));
  const covered = new Set(powers.map(({ power }) => power));
  const holders = holderCounts(db);
  const rows = candidatesQuery.run(db, names, limit);
  const cards = cardsOf(
    db,
    rows.map(([name]) => name),
  );
  const candidates = rows.map(([, adds], place) => ({
    ...cards[place],
    adds: sort(adds.toSorted(), (power) => holders.get(power)),
  }));
  return {
    heroes: cardsOf(db, names),
    powers: { items: powers, source: comparedPowersQuery.source(names) },
    missing: powerRanking(db).powers.items.filter(({ power }) => !covered.has(power)),
    candidates: { items: candidates, source: candidatesQuery.source(names, limit) },
  };
}

/** As few heroes as can be found who have all of `powers` between them. Those who have the most come first. */
export const smallestTeam = memoizeByDb((db, ...given: string[]): SmallestTeam => {
  const powers = [...new Set(given)];
  holderCounts(db, powers);
  const keywords = powers.map((power) => kw(power));
  const rows = wantedPowersQuery.run(db, keywords);
  const { chosen, lowerBound } = smallestCover(rows.map(([, covers]) => covers.toSorted()));
  const team = sort(
    chosen.map((index) => rows[index]),
    ([, covers]) => -covers.length,
  );
  const cards = cardsOf(
    db,
    team.map(([name]) => name),
  );
  return {
    members: team.map(([, covers], place) => ({
      ...cards[place],
      covers: powers.filter((power) => covers.includes(power)),
    })),
    proven: lowerBound === team.length,
    "at-least": lowerBound,
    source: wantedPowersQuery.source(keywords),
  };
});
