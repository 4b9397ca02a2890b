import { z } from "zod";
import { nextLinkShape, nextPage } from "../../../http/paging.ts";
import { defineRoute } from "../../../http/route.ts";
import { integerParameter } from "../../../support/numbers.ts";
import {
  MOST_DRAWN,
  NEIGHBOURS,
  powerAffinity,
  powerHolders,
  powerMatrix,
  powerNetwork,
  powerRanking,
} from "../queries/index.ts";
import * as shapes from "../queries/shapes.ts";
import { INSIGHT, weightParameter } from "./hero-insights.ts";

const ranking = defineRoute({
  ...INSIGHT,
  name: "powerRanking",
  path: "/api/insights/ranking",
  summary: "Rank the powers by holders, and the heroes by powers",
  response: shapes.ranking,
  handle: async ({ snapshot }) => powerRanking((await snapshot()).db),
  toTable: ({ powers }) => ({
    name: "power-ranking",
    columns: ["power", "holders"],
    rows: Array.from(powers.items, ({ power, holders }) => [power, holders]),
  }),
});

const holders = defineRoute({
  ...INSIGHT,
  name: "powerHolders",
  path: "/api/insights/holders",
  summary: "List the heroes who have all of some powers",
  description: "In order of name, with the other powers that they tend to have.",
  query: z.object({
    power: z.array(z.string()).describe("A power, such as super-strength. Repeat it for each power."),
    offset: integerParameter().default(0).describe("How many heroes to skip."),
    limit: integerParameter().optional().describe("The most heroes to list. The default is all."),
  }),
  response: shapes.holders.extend({ next: nextLinkShape }),
  example: { query: { power: ["flight", "super-strength", "vision-x-ray"] } },
  async handle(context) {
    const { power, offset, limit = Infinity } = context.query;
    const page = powerHolders((await context.snapshot()).db, power, offset, limit);
    return { ...page, next: await nextPage(context, { offset, limit }, page.total) };
  },
  toTable: ({ items }) => ({
    name: "holders",
    columns: ["name", "publisher", "alignment", "powers"],
    rows: Array.from(items, ({ name, publisher, alignment, powers }) => [name, publisher, alignment, powers]),
  }),
});

const matrix = defineRoute({
  ...INSIGHT,
  name: "powerMatrix",
  path: "/api/insights/matrix",
  summary: "Say which powers go together",
  description: "The most common powers, ordered by hierarchical clustering. As a table, it has a row for each pair.",
  query: z.object({ size: integerParameter(1, 100).default(30).describe("How many powers to take.") }),
  response: shapes.matrix,
  example: { query: { size: 6 } },
  handle: async ({ snapshot, query }) => powerMatrix((await snapshot()).db, query.size),
  toTable(answer) {
    const { powers, together, correlations } = answer as shapes.Matrix;
    return {
      name: "power-pairs",
      columns: ["power", "other", "together", "correlation"],
      rows: powers.flatMap(({ power }, a) =>
        powers.slice(0, a).map((other, b) => [power, other.power, together[a][b], correlations[a][b]]),
      ),
    };
  },
});

const network = defineRoute({
  ...INSIGHT,
  name: "powerNetwork",
  path: "/api/insights/network",
  summary: "Lay out a network of heroes joined by shared powers",
  description:
    `Takes the ${MOST_DRAWN} heroes with the most powers and joins each to the ${NEIGHBOURS} most alike. ` +
    "The same data gives the same layout, whatever the threshold. As a table, it has a row for each link.",
  query: z.object({
    threshold: integerParameter(0, 100).default(0).describe("Leave out links whose score is below this percentage."),
    weight: weightParameter,
  }),
  response: shapes.network,
  example: { query: { threshold: 60 } },
  async handle({ snapshot, query }) {
    const whole = powerNetwork((await snapshot()).db, query.weight);
    return { ...whole, links: whole.links.filter(({ score }) => score >= query.threshold / 100) };
  },
  toTable(answer) {
    const { heroes, links } = answer as shapes.Network;
    return {
      name: "power-network",
      columns: ["hero", "other", "score", "shared"],
      rows: links.map(({ from, to, score, shared }) => [heroes[from].name, heroes[to].name, score, shared]),
    };
  },
});

const affinity = defineRoute({
  ...INSIGHT,
  name: "powerAffinity",
  path: "/api/insights/affinity",
  summary: "Say which publishers, alignments or decades favour which powers",
  description: "Shares are of the heroes with any power on record. As a table, it has a row for each group and power.",
  query: z.object({
    by: shapes.grouping.default("publisher").describe("What to group the heroes by. A decade is that of the debut."),
    size: integerParameter(1).default(20).describe("How many of the most common powers to take."),
  }),
  response: shapes.affinity,
  example: { query: { by: "alignment", size: 5 } },
  handle: async ({ snapshot, query }) => powerAffinity((await snapshot()).db, query.by, query.size),
  toTable: ({ groups }) => ({
    name: "power-affinity",
    columns: ["group", "heroes", "small", "power", "holders", "share", "ratio"],
    rows: [...groups].flatMap(({ group, heroes, small, powers }) =>
      Array.from(powers, ({ power, holders, share, ratio }) => [group, heroes, small, power, holders, share, ratio]),
    ),
  }),
});

export const powerInsightRoutes = [ranking, holders, matrix, network, affinity] as const;
