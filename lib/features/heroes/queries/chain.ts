// Finds the shortest chain of teams, relatives and nemeses between two heroes, in two passes.
//
//   Ada's nemesis is Bo, Bo and Cy are in the team Owls, and Cy's father is Di. From Ada to Di:
//
//   1. A recursive query gives everyone's distance from the start:   Ada 0, Bo 1, Cy 2, Di 3
//   2. The chain is traced back, always to someone one link nearer:  Di, Cy, Bo, Ada
//
// The query keeps distances and not paths, whose number grows exponentially. Its rules keep only the least distance to
// each person, so going round a circle adds nothing, and the search ends by itself.

import { least } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { checkHero } from "./heroes.ts";
import { defineQuery, memoizeByDb } from "./named-query.ts";
import type { Chain, ChainLink } from "./shapes.ts";
import { teammatesQuery, tiesQuery } from "./ties.ts";

export const distancesQuery = defineQuery<[from: string], [name: string, links: number][]>({
  name: "degrees-of-separation",
  title: "Degrees of separation",
  doc: "Recursive rules count the fewest links of team, family or enmity from one hero to everyone in reach.",
  text: `
[:find ?name ?links
 :in $ ?from
 :where [?start :name ?from]
        (reaches ?start ?who ?links)
        [?who :name ?name]
 :rules [[(tied ?a ?b) [?a :nemesis ?b]]
         [(tied ?a ?b) [?b :nemesis ?a]]
         [(tied ?a ?b) [?a :relatives ?r] [?r :relative ?b]]
         [(tied ?a ?b) [?b :relatives ?r] [?r :relative ?a]]
         [(member ?who ?team) [?who :team-affiliation ?m] [?m :team/name ?team]]

         [(reaches [?start] ?who (min ?links))
          [(identity ?start) ?who]
          [(ground 0) ?links]]
         ;; A namesake has no :name, so no chain runs through one.
         [(reaches [?start] ?who (min ?links))
          (reaches ?start ?via ?so-far)
          [?via :name _]
          (tied ?via ?who)
          [(inc ?so-far) ?links]]
         [(reaches [?start] ?who (min ?links))
          (reaches-team ?start ?team ?links)
          (member ?who ?team)]
         [(reaches-team [?start] ?team (min ?links))
          (reaches ?start ?via ?so-far)
          [?via :name _]
          (member ?via ?team)
          [(inc ?so-far) ?links]]]
 :order-by ?links ?name]`,
  example: ["Storm"],
});

/** Where several steps are equally short, the kind of tie that is earlier in this list is chosen. */
const CLOSEST_FIRST: readonly ChainLink["tie"][] = [
  "relative",
  "relative-of",
  "nemesis",
  "nemesis-of",
  "team",
  "former-team",
];

const REVERSED = {
  relative: "relative-of",
  "relative-of": "relative",
  nemesis: "nemesis-of",
  "nemesis-of": "nemesis",
  team: "team",
  "former-team": "former-team",
} as const;

function linksFrom(db: Db, name: string): ChainLink[] {
  const memberships = teammatesQuery.run(db, name);
  const left = new Set(memberships.filter((each) => each.name === name && each.former).map(({ team }) => team));
  const teammates = memberships.map(({ team, name: other, former }): ChainLink => ({
    name: other,
    hero: true,
    tie: former || left.has(team) ? "former-team" : "team",
    as: team,
  }));
  return [...tiesQuery.run(db, name), ...teammates];
}

/** Walks back from the end, each time to someone who is one link nearer to the start. */
function retrace(db: Db, to: string, distances: ReadonlyMap<string, number>): ChainLink[] {
  const links: ChainLink[] = [];
  let here = { name: to, hero: true };
  for (let distance = distances.get(to) ?? 0; distance > 0; distance--) {
    const nearer = linksFrom(db, here.name).filter(({ name }) => distances.get(name) === distance - 1);
    const back = least(nearer, ({ tie }) => CLOSEST_FIRST.indexOf(REVERSED[tie]));
    if (back === undefined) throw new Error(`Nobody tied to ${here.name} is nearer to the start of the chain.`);
    links.push({ name: here.name, hero: here.hero, tie: REVERSED[back.tie], as: back.as });
    here = back;
  }
  return links.reverse();
}

/** The shortest chain of teams, relatives and nemeses between two heroes, however long it is. */
export const shortestChain = memoizeByDb((db, from: string, to: string): Chain => {
  checkHero(db, from);
  checkHero(db, to);
  const distances = new Map(distancesQuery.run(db, from));
  const length = distances.get(to);
  return {
    from,
    to,
    links: length === undefined ? null : retrace(db, to, distances),
    reached: [...distances.values()].filter((links) => links > 0 && links <= (length ?? Infinity)).length,
    source: distancesQuery.source(from),
  };
});
