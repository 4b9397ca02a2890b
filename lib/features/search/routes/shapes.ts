import { z } from "zod";
import { nextLinkShape } from "../../../http/paging.ts";

export const kinds = z.enum(["hero", "power", "team", "publisher", "row"]);

const itemSchema = z.object({
  kind: kinds,
  id: z.string().describe("What the item's own route takes: a name, a power's keyword, or a row's key."),
  name: z.string().describe("For display."),
  field: z.string().describe("The field that matched."),
  text: z.string().describe("Its value."),
  match: z.enum(["exact", "prefix", "words", "typo"]).describe("How that value answers the search."),
  score: z.number().describe("Higher is better. Rows are scored apart from the other kinds."),
  dataset: z.string().optional().describe("Of a row."),
  publisher: z.string().optional().describe("Of a hero."),
  alignment: z.string().optional().describe("Of a hero."),
});

export const searchResponse = z.object({
  items: z.array(itemSchema).describe("Best first."),
  total: z.int(),
  next: nextLinkShape,
});

export type SearchResponse = z.output<typeof searchResponse>;
