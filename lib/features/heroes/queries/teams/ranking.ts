import { group, rollup, sort } from "d3-array";
import type { Db } from "../../../../datalog/index.ts";
import { clusterOrder } from "../layout/cluster-order.ts";
import { defineQuery, memoizeByDb } from "../named-query.ts";
import { notFound, suggestions } from "../not-found.ts";
import type { TeamOverlaps, TeamRanking, TeamSummary } from "./shapes.ts";

/** Namesakes have teams too, and no `:kind`, so this rule leaves them out. */
export const MEMBER = `
 :rules [[(member ?team ?h ?membership)
          [?membership :team/name ?team]
          [?h :team-affiliation ?membership]
          [?h :kind :hero]]]`;

export const teamNamesQuery = defineQuery<[], string[]>({
  name: "team-names",
  title: "Every team's name",
  doc: "A team is no entity. It is a name that memberships have in common.",
  text: `
[:find [?team ...]
 :where [_ :team/name ?team]
 :order-by ?team]`,
  example: [],
});

export const teamRankingQuery = defineQuery<[], Omit<TeamSummary, "publisher">[]>({
  name: "team-ranking",
  title: "The largest teams",
  doc: "Counts each team's members, and those of them who have not left.",
  text: `
[:find ?team (count-distinct ?h) (sum ?current)
 :keys team members current
 :with ?m
 :where (member ?team ?h ?m)
        [(get-else $ ?m :team/former? false) ?former]
        [(if ?former 0 1) ?current]${MEMBER}
 :order-by [members :desc] team]`,
  example: [],
});

export const teamPublishersQuery = defineQuery<[], [team: string, publisher: string, members: number][]>({
  name: "team-publishers",
  title: "Who publishes each team?",
  doc: "Counts each team's members by publisher.",
  text: `
[:find ?team ?publisher (count ?h)
 :where (member ?team ?h _)
        [?h :publisher ?p]
        [?p :name ?publisher]${MEMBER}
 :order-by ?team [(count ?h) :desc] ?publisher]`,
  example: [],
});

export const joinersQuery = defineQuery<[], TeamRanking["joiners"]["items"]>({
  name: "most-teams",
  title: "Who has been in the most teams?",
  doc: "Counts each hero's teams, current and former.",
  text: `
[:find ?name (count ?team)
 :keys name teams
 :where (member ?team ?h _)
        [?h :name ?name]${MEMBER}
 :order-by [teams :desc] name]`,
  example: [],
});

export const teamPairsQuery = defineQuery<[teams: readonly string[]], [a: string, b: string, names: string[]][]>({
  name: "team-pairs",
  title: "Which teams share members?",
  doc: "For each pair from a list of teams, gathers the heroes who have been in both.",
  text: `
[:find ?a ?b (distinct ?name)
 :in $ ?teams
 :where [(identity ?teams) [?a ...]]
        [(identity ?teams) [?b ...]]
        (member ?a ?h _)
        (member ?b ?h _)
        [(< ?a ?b)]
        [?h :name ?name]${MEMBER}
 :order-by ?a ?b]`,
  example: [["Avengers", "X-Men", "Defenders", "Fantastic Four"]],
});

const TOP_JOINERS = 20;
const teamNames = memoizeByDb((db) => new Set(teamNamesQuery.run(db)));

/** Throws unless some character is or was in a team of this name. The error suggests near names. */
export function checkTeam(db: Db, team: string): void {
  if (!teamNames(db).has(team)) throw notFound("team", team, suggestions(team, [...teamNames(db)]));
}

/** Every team that has a hero, the largest first. */
export const teamRanking = memoizeByDb((db): TeamRanking => {
  const publishers = rollup(
    teamPublishersQuery.run(db),
    ([[, mostCommon]]) => mostCommon,
    ([team]) => team,
  );
  const items = teamRankingQuery.run(db).map((row) => ({ ...row, publisher: publishers.get(row.team) }));
  const joiners = joinersQuery.run(db);
  return {
    items,
    total: items.length,
    source: teamRankingQuery.source(),
    heroes: joiners.length,
    joiners: { items: joiners.slice(0, TOP_JOINERS), source: joinersQuery.source() },
  };
});

/** Who is in more than one of the `size` largest teams. A team that shares nobody with the others is left out. */
export const teamOverlaps = memoizeByDb((db, size: number): TeamOverlaps => {
  const largest = teamRanking(db).items.slice(0, size);
  const names = largest.map(({ team }) => team);
  const pairs = teamPairsQuery.run(db, names);
  const linked = largest.filter(({ team }) => pairs.some(([a, b]) => a === team || b === team));
  const byTeams = group(
    pairs,
    ([a]) => a,
    ([, b]) => b,
  );
  const similarity = linked.map((a) =>
    linked.map((b) => {
      const [pair] = byTeams.get(a.team)?.get(b.team) ?? byTeams.get(b.team)?.get(a.team) ?? [];
      return a === b ? 1 : (pair?.[2].length ?? 0) / Math.sqrt(a.members * b.members);
    }),
  );
  const teams = clusterOrder(similarity, 2).map(({ index }) => linked[index]);
  const placeOf = (name: string): number => teams.findIndex(({ team }) => team === name);
  const links = pairs.map(([a, b, shared]) => ({ from: placeOf(a), to: placeOf(b), names: shared.toSorted() }));
  return { teams, links: sort(links, (link) => -link.names.length), source: teamPairsQuery.source(names) };
});
