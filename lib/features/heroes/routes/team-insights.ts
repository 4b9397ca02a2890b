import { z } from "zod";
import { nextLinkShape, nextPage } from "../../../http/paging.ts";
import { defineRoute } from "../../../http/route.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { compareTeams, powerCoverage, smallestTeam, teamOverlaps, teamProfile, teamRanking } from "../queries/index.ts";
import * as shapes from "../queries/teams/shapes.ts";
import { INSIGHT, MOST_COMPARED, weightParameter } from "./hero-insights.ts";

const ranking = defineRoute({
  ...INSIGHT,
  name: "teamRanking",
  path: "/api/insights/teams",
  summary: "Rank the teams by members, and the heroes by teams",
  query: z.object({
    offset: integerParameter().default(0).describe("How many teams to skip."),
    limit: integerParameter().optional().describe("The most teams to list. The default is all."),
  }),
  response: shapes.teamRanking.extend({ next: nextLinkShape }),
  example: { query: { limit: 5 } },
  async handle(context) {
    const { offset, limit = Infinity } = context.query;
    const all = teamRanking((await context.snapshot()).db);
    const next = await nextPage(context, { offset, limit }, all.total);
    return { ...all, items: all.items.slice(offset, offset + limit), next };
  },
  toTable: ({ items }) => ({
    name: "team-ranking",
    columns: ["team", "members", "current", "publisher"],
    rows: Array.from(items, ({ team, members, current, publisher }) => [team, members, current, publisher]),
  }),
});

const overlaps = defineRoute({
  ...INSIGHT,
  name: "teamOverlaps",
  path: "/api/insights/team-overlaps",
  summary: "Say which of the largest teams share members",
  description: "Former members count. As a table, it has a row for each pair of teams that shares any.",
  query: z.object({ size: integerParameter(2, 100).default(20).describe("How many of the largest teams to take.") }),
  response: shapes.teamOverlaps,
  example: { query: { size: 6 } },
  handle: async ({ snapshot, query }) => teamOverlaps((await snapshot()).db, query.size),
  toTable(result) {
    const { teams, links } = result as shapes.TeamOverlaps;
    return {
      name: "team-overlaps",
      columns: ["team", "other", "shared", "names"],
      rows: links.map(({ from, to, names }) => [teams[from].team, teams[to].team, names.length, names]),
    };
  },
});

const profile = defineRoute({
  ...INSIGHT,
  name: "teamProfile",
  path: "/api/insights/team",
  summary: "Set a team against all the others",
  description: "Its roster, who has which power, its ratings and the teams most like it. As a table, it is the roster.",
  query: z.object({ name: z.string().describe("The team's name, exactly."), weight: weightParameter }),
  response: shapes.teamProfile,
  example: { query: { name: "Fantastic Four" } },
  handle: async ({ snapshot, query }) => teamProfile((await snapshot()).db, query.name, query.weight),
  toTable: ({ members }) => ({
    name: "roster",
    columns: ["name", "leader", "former", "debut", "powers"],
    rows: Array.from(members.items, ({ name, leader, former, debut, powers }) => [name, leader, former, debut, powers]),
  }),
});

const compare = defineRoute({
  ...INSIGHT,
  name: "compareTeams",
  path: "/api/insights/compare-teams",
  summary: "Put teams side by side",
  description: "As a table, it says which of them have each power.",
  query: z.object({
    team: z
      .array(z.string())
      .max(MOST_COMPARED, { error: `takes at most ${MOST_COMPARED} teams` })
      .describe("A team's name. Repeat it for each team."),
  }),
  response: shapes.teamComparison,
  example: { query: { team: ["Avengers", "X-Men"] } },
  handle: async ({ snapshot, query }) => compareTeams((await snapshot()).db, query.team),
  toTable: ({ powers }) => ({
    name: "compared-teams",
    columns: ["power", "teams"],
    rows: Array.from(powers.items, ({ power, teams }) => [power, teams]),
  }),
});

const coverage = defineRoute({
  ...INSIGHT,
  name: "powerCoverage",
  path: "/api/insights/coverage",
  summary: "Say which powers some heroes cover, and who would add most",
  description: "As a table, it says which of them have each power.",
  query: z.object({
    hero: z.array(z.string()).optional().describe("A hero's name. Repeat it for each hero."),
    limit: integerParameter(0, 100).default(8).describe("How many candidates to list."),
  }),
  response: shapes.coverage,
  example: { query: { hero: ["Storm", "Batman"] } },
  handle: async ({ snapshot, query }) => powerCoverage((await snapshot()).db, query.hero ?? [], query.limit),
  toTable: ({ powers }) => ({
    name: "covered-powers",
    columns: ["power", "names"],
    rows: Array.from(powers.items, ({ power, names }) => [power, names]),
  }),
});

const smallest = defineRoute({
  ...INSIGHT,
  name: "smallestTeam",
  path: "/api/insights/smallest-team",
  summary: "Find a small team that has all of some powers",
  description: "The team always has them all. `proven` says whether the search also showed that none is smaller.",
  query: z.object({
    power: z.array(z.string()).describe("A power, such as super-strength. Repeat it for each power."),
  }),
  response: shapes.smallestTeam,
  example: { query: { power: ["weather-control", "telepathy", "magic", "stealth"] } },
  handle: async ({ snapshot, query }) => smallestTeam((await snapshot()).db, ...query.power),
  toTable: ({ members }) => ({
    name: "smallest-team",
    columns: ["name", "covers"],
    rows: Array.from(members, ({ name, covers }) => [name, covers]),
  }),
});

export const teamInsightRoutes = [ranking, overlaps, profile, compare, coverage, smallest] as const;
