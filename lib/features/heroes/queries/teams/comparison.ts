import type { Db } from "../../../../datalog/index.ts";
import { defineQuery } from "../named-query.ts";
import { inRatingOrder } from "../ratings.ts";
import { checkTeam, MEMBER } from "./ranking.ts";
import type { TeamComparison } from "./shapes.ts";

type Teams = [teams: readonly string[]];
const EXAMPLE: Teams = [["Avengers", "X-Men"]];

export const comparedMembersQuery = defineQuery<Teams, TeamComparison["members"]["items"]>({
  name: "compare-team-members",
  title: "Members of teams side by side",
  doc: "For each hero, which of the teams in a list the hero has been in.",
  text: `
[:find ?name (distinct ?team)
 :keys name teams
 :in $ [?team ...]
 :where (member ?team ?h _)
        [?h :name ?name]${MEMBER}
 :order-by ?name]`,
  example: EXAMPLE,
});

export const comparedTeamPowersQuery = defineQuery<Teams, TeamComparison["powers"]["items"]>({
  name: "compare-team-powers",
  title: "Powers of teams side by side",
  doc: "For each power, which of the teams in a list have a member with it.",
  text: `
[:find ?power (distinct ?team)
 :keys power teams
 :in $ [?team ...]
 :where (member ?team ?h _)
        [?h :powers ?power]${MEMBER}
 :order-by ?power]`,
  example: EXAMPLE,
});

export const teamMediansQuery = defineQuery<Teams, TeamComparison["ratings"]["items"]>({
  name: "compare-team-ratings",
  title: "Ratings of teams side by side",
  doc: "The median of each rating among each team's members.",
  text: `
[:find ?team ?rating (median ?value)
 :keys team rating median
 :with ?h
 :in $ [?team ...]
 :where (member ?team ?h _)
        [?h :stats ?stat]
        [?stat :stat/name ?rating]
        [?stat :stat/value ?value]${MEMBER}
 :order-by ?team]`,
  example: EXAMPLE,
});

export function compareTeams(db: Db, given: readonly string[]): TeamComparison {
  const teams = [...new Set(given)];
  for (const team of teams) checkTeam(db, team);
  const inGivenOrder = <Row extends { teams: string[] }>(rows: readonly Row[]): Row[] =>
    rows.map((row) => ({ ...row, teams: teams.filter((team) => row.teams.includes(team)) }));
  return {
    teams,
    members: { items: inGivenOrder(comparedMembersQuery.run(db, teams)), source: comparedMembersQuery.source(teams) },
    powers: {
      items: inGivenOrder(comparedTeamPowersQuery.run(db, teams)),
      source: comparedTeamPowersQuery.source(teams),
    },
    ratings: { items: inRatingOrder(teamMediansQuery.run(db, teams)), source: teamMediansQuery.source(teams) },
  };
}
