import { z } from "zod";
import { entityRef, pullMany } from "../../../datalog/host.ts";
import { type Edn } from "../../../edn/index.ts";
import { defineRoute } from "../../../http/route.ts";
import { withEditor } from "../../../resources/routes/writing.ts";
import { addHeroes } from "../add.ts";
import { heroNames, pullHero } from "../queries/index.ts";

const names = defineRoute({
  name: "names",
  method: "GET",
  path: "/query/names",
  tag: "Start here",
  summary: "List the heroes' names",
  access: "read",
  response: z.array(z.string()).describe("Sorted, without publishers or relatives."),
  handle: async ({ snapshot }) => heroNames((await snapshot()).db),
  toTable: (all) => ({ columns: ["name"], rows: Array.from(all, (name) => [name]) }),
});

const hero = defineRoute({
  name: "hero",
  method: "GET",
  path: "/query/hero",
  tag: "Start here",
  summary: "Get every fact about a hero",
  description: "A 404 suggests near names.",
  access: "read",
  query: z.object({ name: z.string().describe("The hero's exact name.") }),
  response: z
    .record(z.string(), z.unknown())
    .describe("The entity by attribute, with components nested and other references as `db/id` and `name`."),
  example: { query: { name: "Batman" } },
  handle: async ({ snapshot, query }) => pullHero((await snapshot()).db, query.name),
});

const newHero = z.looseObject({ name: z.string() });

const add = defineRoute({
  name: "add",
  method: "POST",
  path: "/query/add",
  tag: "Query",
  summary: "Add a hero, or facts to one",
  description:
    "Upserts by `name`: a single value replaces the old one, and a list adds to the old ones. " +
    "The body is a hero, keyed as `/query/hero` gives one, or an array of them. To remove facts, use `/api/heroes`.",
  access: "write",
  body: z.union([newHero, z.array(newHero)], { error: "must be a hero with a name, or an array of them" }),
  response: z.object({
    ids: z.record(z.string(), z.unknown()).describe("The entity id of each hero, by name."),
    "tx-id": z.int().nullable().describe("Null if nothing changed."),
  }),
  example: {
    body: {
      name: "Captain Example",
      alignment: "good",
      powers: ["flight", "levitation"],
      stats: [{ "stat/name": "strength", "stat/value": 55 }],
      nemesis: [{ name: "Joker" }],
    },
  },
  async handle(context) {
    const { tx, value } = await withEditor(context, (editor) => addHeroes(editor, context.rawBody ?? null));
    const { db } = await context.store.at(tx ? { txId: tx.txId } : undefined);
    const added = pullMany<{ name?: string } | null>(db, "[:name]", value.map(entityRef));
    const ids = new Map<string, Edn>(value.map((id, i) => [added[i]?.name ?? "", id]));
    return { ids, "tx-id": tx?.txId ?? null };
  },
});

export const heroRoutes = [names, hero, add] as const;
