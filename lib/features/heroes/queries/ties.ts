import { group, sort } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { defineQuery } from "./named-query.ts";
import type { Profile, Rivalries, Tie } from "./shapes.ts";

export const tiesQuery = defineQuery<[name: string], Tie[]>({
  name: "relatives-and-nemeses",
  title: "Relatives and nemeses, both ways",
  doc: "Those whom a character names, and those who name the character.",
  text: `
[:find ?name ?hero? ?tie ?as
 :keys name hero tie as
 :in $ ?character
 :where [?c :name ?character]
        (tie ?c ?other ?tie ?as)
        [?other :name ?name]
        [(get-else $ ?other :kind :person) ?kind]
        [(= ?kind :hero) ?hero?]
 :rules [[(relative ?a ?b ?as)
          [?a :relatives ?r]
          [?r :relative ?b]
          [(get-else $ ?r :relationship :relative) ?as]]
         [(tie ?a ?b ?tie ?as) (relative ?a ?b ?as) [(ground :relative) ?tie]]
         [(tie ?a ?b ?tie ?as) (relative ?b ?a ?as) [(ground :relative-of) ?tie]]
         [(tie ?a ?b ?tie ?as) [?a :nemesis ?b] [(ground [:nemesis :nemesis]) [?tie ?as]]]
         [(tie ?a ?b ?tie ?as) [?b :nemesis ?a] [(ground [:nemesis-of :nemesis]) [?tie ?as]]]]
 :order-by ?tie ?name ?as]`,
  example: ["Batman"],
});

interface Membership {
  readonly team: string;
  readonly name: string;
  readonly leader: boolean;
  readonly former: boolean;
}

export const teammatesQuery = defineQuery<[hero: string], Membership[]>({
  name: "teammates",
  title: "A hero's teams and their members",
  doc: "Everyone who is or was in one of the hero's teams, the hero included.",
  text: `
[:find ?team ?name ?leader ?former
 :keys team name leader former
 :in $ ?hero
 :where [?h :name ?hero]
        [?h :team-affiliation ?own]
        [?own :team/name ?team]
        [?theirs :team/name ?team]
        [?member :team-affiliation ?theirs]
        [?member :name ?name]
        [(get-else $ ?theirs :team/leader? false) ?leader]
        [(get-else $ ?theirs :team/former? false) ?former]
 :order-by ?team ?former [?leader :desc] ?name]`,
  example: ["Storm"],
});

export const rivalsQuery = defineQuery<[], { hero: string; nemesis: string }[]>({
  name: "mutual-nemeses",
  title: "Sworn enemies",
  doc: "Pairs who name each other as a nemesis, those with the most enemies first.",
  text: `
[:find ?hero ?nemesis (count ?enemy)
 :keys hero nemesis enemies
 :where [?a :nemesis ?b]
        [?b :nemesis ?a]
        [?a :kind :hero]
        [?b :kind :hero]
        [?a :name ?hero]
        [?b :name ?nemesis]
        [?enemy :nemesis ?a]
 :order-by [enemies :desc] hero nemesis]`,
  example: [],
});

const TEAMMATES_NAMED = 5;

/** Current teams first, and the larger before the smaller. */
export function teamsOf(db: Db, name: string): Profile["teams"] {
  const byTeam = group(teammatesQuery.run(db, name), ({ team }) => team);
  const teams = Array.from(byTeam, ([team, members]) => {
    const { leader = false, former = false } = members.find((member) => member.name === name) ?? {};
    const others = [...new Set(members.map((member) => member.name))].filter((other) => other !== name);
    return { team, leader, former, others: others.length, names: others.slice(0, TEAMMATES_NAMED) };
  });
  return sort(
    teams,
    ({ former }) => former,
    ({ others }) => -others,
  );
}

/** Pairs of heroes who are each other's nemesis. No hero appears in two pairs. */
export function rivalriesOf(db: Db, limit: number, offset = 0): Rivalries {
  const taken = new Set<string>();
  const items: Rivalries["items"] = [];
  for (const { hero, nemesis } of rivalsQuery.run(db)) {
    if (hero === nemesis || taken.has(hero) || taken.has(nemesis)) continue;
    taken.add(hero).add(nemesis);
    items.push({ hero, nemesis });
  }
  return { items: items.slice(offset, offset + limit), total: items.length, source: rivalsQuery.source() };
}
