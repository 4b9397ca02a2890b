import { z } from "zod";
import { listDatasets, requireDataset, searchRows } from "../../datasets/index.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { textIndexOf } from "../../../search/index.ts";
import { defineRoute } from "../../../http/route.ts";
import { kinds, type SearchAnswer, searchAnswer } from "./shapes.ts";
import { searchHeroes } from "../../heroes/index.ts";

/** Among heroes, a row of an imported table needs a clearly better match to come first. */
const ROW_HANDICAP = 2;

/** It begins some word in most rows of a table, so ranking them all is slow and tells nothing. */
const ONE_LETTER = /^[\p{Cased}\d]$/u;

const rank = ({ kind, score }: { kind: string; score: number }): number =>
  kind === "row" ? score - ROW_HANDICAP : score;

const search = defineRoute({
  name: "search",
  method: "GET",
  path: "/api/search",
  tag: "Query",
  summary: "Search heroes, powers, teams, publishers and imported rows",
  description:
    "Forgives case, accents, hyphens, an unfinished word and a typo. Heroes are found by name, real name and alias.",
  access: "read",
  query: z.object({
    q: z.string().describe("The words to find."),
    kind: kinds.optional().describe("Find only this kind of item."),
    dataset: z.string().optional().describe("Find only the rows of this dataset."),
    limit: integerParameter(1, 1000).default(20),
  }),
  response: searchAnswer,
  example: { query: { q: "spiderman" } },
  async handle({ query: { q, kind, dataset, limit }, store, snapshot }) {
    const { db } = await snapshot();
    const texts = textIndexOf(store);
    const datasets = dataset === undefined ? listDatasets(db) : [requireDataset(db, dataset)];
    const heroes = dataset === undefined && kind !== "row" ? await searchHeroes(db, texts, q) : [];
    const wanted = heroes.filter((hit) => hit.kind === (kind ?? hit.kind));
    const wantsRows = kind === undefined ? dataset !== undefined || !ONE_LETTER.test(q.trim()) : kind === "row";
    const tables = await Promise.all((wantsRows ? datasets : []).map((each) => searchRows(db, texts, each, q, limit)));

    const groups = [...wanted.map((hit) => ({ hits: [hit], total: 1 })), ...tables];
    const hasExact = groups.some(({ hits }) => hits.some(({ match }) => match === "exact"));
    const kept = groups.filter(({ hits }) => !hasExact || hits.at(0)?.match !== "typo");
    const items = kept.flatMap<SearchAnswer["items"][number]>(({ hits }) => hits).sort((a, b) => rank(b) - rank(a));
    return { items: items.slice(0, limit), total: kept.reduce((sum, { total }) => sum + total, 0) };
  },
});

export const searchRoutes = [search] as const;
