import { z } from "zod";
import { kw } from "../../../edn/index.ts";
import { nextLinkShape, nextPage, onePage, pageShape } from "../../../http/paging.ts";
import { defineRoute } from "../../../http/route.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { family as familyShape } from "../queries/family/shapes.ts";
import {
  COMFORTABLE_SIZE,
  compareHeroes,
  familyTree,
  HERO_QUERIES,
  heroProfile,
  MAX_DEPTH,
  powerSharing,
  rivalriesOf,
  shortestChain,
  similarHeroes,
} from "../queries/index.ts";
import * as shapes from "../queries/shapes.ts";

export const INSIGHT = { method: "GET", tag: "Insights", access: "read" } as const;

export const weightParameter = shapes.weight.default("equal");

export const MOST_COMPARED = 4;
const byName = z.object({ name: z.string().describe("The hero's name, exactly.") });

const similar = defineRoute({
  ...INSIGHT,
  name: "similarHeroes",
  path: "/api/heroes/{name}/similar",
  summary: "List the heroes whose powers are most like a hero's",
  description: "Every hero who shares a power, best first. Equal scores are in order of name.",
  params: byName,
  query: z.object({
    limit: integerParameter().optional().describe("The most heroes to list. The default is all."),
    weight: weightParameter,
  }),
  response: z.array(shapes.similarHero),
  example: { params: { name: "Storm" }, query: { limit: 5 } },
  handle: async ({ snapshot, params, query }) =>
    similarHeroes((await snapshot()).db, params.name, query.weight)
      .slice(0, query.limit)
      .map((hero) => ({ ...hero, shared: hero.shared.map((power) => kw(power)) })),
  toTable: (heroes) => ({
    name: "similar-heroes",
    columns: ["name", "score", "shared"],
    rows: Array.from(heroes, ({ name, score, shared }) => [name, score, shared]),
  }),
});

const sharing = defineRoute({
  ...INSIGHT,
  name: "powerSharing",
  path: "/api/heroes/{name}/sharing",
  summary: "Say who shares each of a hero's powers, and who is most alike",
  params: byName,
  query: z.object({
    alike: integerParameter(0, 100).default(8).describe("How many similar heroes to list."),
    names: integerParameter().default(5).describe("How many heroes to name for each power."),
    power: z.string().optional().describe("A power whose heroes are all named."),
    weight: weightParameter,
  }),
  response: shapes.sharing,
  example: { params: { name: "Storm" } },
  handle: async ({ snapshot, params, query }) => powerSharing((await snapshot()).db, params.name, query),
  toTable: ({ powers }) => ({
    name: "shared-powers",
    columns: ["power", "others", "names"],
    rows: Array.from(powers.items, ({ power, others, names }) => [power, others, names]),
  }),
});

const profile = defineRoute({
  ...INSIGHT,
  name: "heroProfile",
  path: "/api/heroes/{name}/profile",
  summary: "Set a hero against all the others",
  description: "Facts, percentiles, the rarity of each power, teams, ties in both directions, namesakes and race.",
  params: byName,
  response: shapes.profile,
  example: { params: { name: "Superman" } },
  handle: async ({ snapshot, params }) => heroProfile((await snapshot()).db, params.name),
});

const compare = defineRoute({
  ...INSIGHT,
  name: "compareHeroes",
  path: "/api/insights/compare",
  summary: "Put heroes side by side",
  description: "As a table, it says which of them have each power.",
  query: z.object({
    hero: z
      .array(z.string())
      .max(MOST_COMPARED, { error: `takes at most ${MOST_COMPARED} heroes` })
      .describe("A hero's name. Repeat it for each hero."),
  }),
  response: shapes.comparison,
  example: { query: { hero: ["Storm", "Thor"] } },
  handle: async ({ snapshot, query }) => compareHeroes((await snapshot()).db, query.hero),
  toTable: ({ powers }) => ({
    name: "compared-powers",
    columns: ["power", "names"],
    rows: Array.from(powers.items, ({ power, names }) => [power, names]),
  }),
});

const chain = defineRoute({
  ...INSIGHT,
  name: "shortestChain",
  path: "/api/insights/chain",
  summary: "Find the shortest chain of teams, relatives and nemeses between two heroes",
  description: "A tie counts in both directions, and a team whether or not its members have left it.",
  query: z.object({ from: z.string().describe("A hero's name."), to: z.string().describe("Another hero's name.") }),
  response: shapes.chain,
  example: { query: { from: "Storm", to: "Venom" } },
  handle: async ({ snapshot, query }) => shortestChain((await snapshot()).db, query.from, query.to),
  toTable: ({ links }) => ({
    name: "chain",
    columns: ["name", "tie", "as"],
    rows: Array.from(links ?? [], ({ name, tie, as }) => [name, tie, as]),
  }),
});

const family = defineRoute({
  ...INSIGHT,
  name: "familyTree",
  path: "/api/insights/family",
  summary: "Draw up a hero's family tree",
  description: "A tie counts in both directions. Ties that give no generation, or contradict others, are listed apart.",
  query: z.object({
    name: z.string().describe("The name of a hero, or of anyone who is named as a relative."),
    depth: integerParameter(1, MAX_DEPTH)
      .optional()
      .describe(`The most ties to follow. By default, as many as keep the tree within ${COMFORTABLE_SIZE} people.`),
  }),
  response: familyShape,
  example: { query: { name: "Cyclops" } },
  handle: async ({ snapshot, query }) => familyTree((await snapshot()).db, query.name, query.depth),
  toTable: ({ people }) => ({
    name: "family",
    columns: ["name", "generation", "links", "relationship", "of"],
    rows: Array.from(people, ({ name, generation, links, via }) => [
      name,
      generation,
      links,
      via?.relationship,
      via?.name,
    ]),
  }),
});

const rivalries = defineRoute({
  ...INSIGHT,
  name: "rivalries",
  path: "/api/insights/rivalries",
  summary: "List pairs of heroes who are each other's nemesis",
  description: "Those with the most enemies come first, and nobody is in two pairs.",
  query: z.object({
    offset: integerParameter().default(0).describe("How many pairs to skip."),
    limit: integerParameter().default(20).describe("The most pairs to list."),
  }),
  response: shapes.rivalries.extend({ next: nextLinkShape }),
  example: { query: { limit: 5 } },
  async handle(context) {
    const { snapshot, query } = context;
    const page = rivalriesOf((await snapshot()).db, query.limit, query.offset);
    return { ...page, next: await nextPage(context, query, page.total) };
  },
  toTable: ({ items }) => ({
    name: "rivalries",
    columns: ["hero", "nemesis"],
    rows: Array.from(items, ({ hero, nemesis }) => [hero, nemesis]),
  }),
});

const namedQueries = defineRoute({
  ...INSIGHT,
  name: "namedQueries",
  path: "/api/insights/queries",
  summary: "List the Datalog queries behind the hero features",
  description: "The `query` and `args` of each can be sent to /query/q as they are.",
  timeless: true,
  response: pageShape(shapes.galleryQuery),
  handle: () => onePage(HERO_QUERIES),
});

export const heroInsightRoutes = [similar, sharing, profile, compare, chain, family, rivalries, namedQueries] as const;
