import { z } from "zod";
import { nextPage } from "../../../http/paging.ts";
import { defineRoute } from "../../../http/route.ts";
import { textIndexOf } from "../../../search/index.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { listDatasets, requireDataset, searchRows } from "../../datasets/index.ts";
import { searchHeroes } from "../../heroes/index.ts";
import { kinds, type SearchResponse, searchResponse } from "./shapes.ts";

/** Taken off the score of an imported row, so that it comes before a hero only if it matches clearly better. */
const ROW_PENALTY = 2;

/**
 * A search for one letter skips imported rows unless asked for them. It would match most rows, which is slow and
 * useless.
 */
const ONE_LETTER = /^[\p{Cased}\d]$/u;

const rank = ({ kind, score }: { kind: string; score: number }): number =>
  kind === "row" ? score - ROW_PENALTY : score;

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
    offset: integerParameter().default(0).describe("How many items to skip."),
    limit: integerParameter(1, 1000).default(20),
  }),
  response: searchResponse,
  example: { query: { q: "spiderman" } },
  async handle(context) {
    const { query, store, snapshot } = context;
    const { q, kind, dataset, offset, limit } = query;
    const { db } = await snapshot();
    const texts = textIndexOf(store);
    const datasets = dataset === undefined ? listDatasets(db) : [requireDataset(db, dataset)];
    const heroes = dataset === undefined && kind !== "row" ? await searchHeroes(db, texts, q) : [];
    const wanted = heroes.filter((hit) => hit.kind === (kind ?? hit.kind));
    const wantsRows = kind === undefined ? dataset !== undefined || !ONE_LETTER.test(q.trim()) : kind === "row";
    const tables = await Promise.all(
      (wantsRows ? datasets : []).map((each) => searchRows(db, texts, each, q, offset + limit)),
    );

    const groups = [...wanted.map((hit) => ({ hits: [hit], total: 1 })), ...tables];
    const hasExact = groups.some(({ hits }) => hits.some(({ match }) => match === "exact"));
    const kept = groups.filter(({ hits }) => !hasExact || hits.at(0)?.match !== "typo");
    const items = kept.flatMap<SearchResponse["items"][number]>(({ hits }) => hits).sort((a, b) => rank(b) - rank(a));
    const total = kept.reduce((sum, group) => sum + group.total, 0);
    return { items: items.slice(offset, offset + limit), total, next: await nextPage(context, query, total) };
  },
});

export const searchRoutes = [search] as const;
