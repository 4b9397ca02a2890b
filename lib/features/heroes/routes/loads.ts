import { z } from "zod";
import { csvLimits } from "../../../files/limits.ts";
import { isTableFormat } from "../../../http/formats/negotiate.ts";
import { nextPage, onePage, pageParameters, pageRangeOf, pageShape } from "../../../http/paging.ts";
import { defineRoute, type Route } from "../../../http/route.ts";
import {
  ACTIONS,
  LAYOUTS,
  loadedFiles,
  loadReport,
  prepareLoad,
  PUBLIC_FILES,
  type StoredNote,
} from "../load/index.ts";
import { HERO_SCHEMA } from "../schema.ts";

const loadSchemas = defineRoute({
  name: "loadSchemas",
  method: "POST",
  path: "/query/load-schemas",
  tag: "Query",
  summary: "Install the hero attributes",
  description: "Changes nothing if they are installed already.",
  access: "write",
  response: z.literal("Schemas Loaded"),
  async handle({ write }) {
    await write(async (draft) => void (await draft.apply(HERO_SCHEMA)));
    return "Schemas Loaded" as const;
  },
});

const loadData = defineRoute({
  name: "loadData",
  method: "POST",
  path: "/query/load-data",
  tag: "Start here",
  summary: "Load the hero files",
  description:
    "Loads the files in `HERO_DATA_DIR` as one transaction. A file that was loaded before is skipped, so a second call adds 0 and edits survive.",
  access: "write",
  response: z.object({ "datoms-before": z.int(), "datoms-after": z.int(), "datoms-added": z.int() }),
  async handle({ store, settings, write }) {
    const { origin, build } = await prepareLoad((await store.at()).db, [settings.HERO_DATA_DIR], {
      limits: csvLimits(settings),
    });
    const { value } = await write(
      async (draft) => {
        const { datomsBefore: before, datomsAfter: after } = await build(draft);
        return { "datoms-before": before, "datoms-after": after, "datoms-added": after - before };
      },
      { origin },
    );
    return value;
  },
});

/** The same write, for a browser's address bar. */
const byGet = <Name extends string, Result>(name: Name, route: Route<string, Result>): Route<Name, Result> => ({
  ...route,
  name,
  method: "GET",
  tag: "Query",
});

const action = z.enum(ACTIONS);

const loads = defineRoute({
  name: "loads",
  method: "GET",
  path: "/api/loads",
  tag: "Data",
  summary: "List the hero files that have been loaded",
  access: "read",
  response: pageShape(
    z.object({
      file: z.string(),
      sha256: z.string(),
      layout: z.enum(LAYOUTS),
      rows: z.int(),
      encoding: z.string(),
      separator: z.string(),
      credit: z.string().optional().describe("Who made the file, if it is one of the public set."),
      notes: z.record(action, z.int()).describe("How many notes of each kind the load report has on it."),
    }),
  ),
  async handle({ snapshot }) {
    const { db } = await snapshot();
    const report = loadReport(db);
    const items = loadedFiles(db).map((file) => ({
      ...file,
      credit: PUBLIC_FILES.find(({ sha256 }) => sha256 === file.sha256)?.credit,
      notes: countActions(report.filter(({ sha256 }) => sha256 === file.sha256)),
    }));
    return onePage(items);
  },
});

function countActions(notes: readonly StoredNote[]): Record<StoredNote["action"], number> {
  const counts = ACTIONS.map((action) => [action, notes.filter((note) => note.action === action).length]);
  return Object.fromEntries(counts) as Record<StoredNote["action"], number>;
}

const FILTERS = ["file", "action", "column", "hero"] as const;
const NOTE_FIELDS = ["file", "line", "column", "action", "reason", "hero"] as const;

const report = defineRoute({
  name: "loadReport",
  method: "GET",
  path: "/api/loads/report",
  tag: "Data",
  summary: "Read the load report",
  description: "What was dropped, corrected, assumed, not understood or kept as a namesake, by file and line.",
  access: "read",
  query: z.object({
    file: z.string().optional().describe("Only the notes on the file of this name."),
    action: action.optional().describe("Only the notes of this kind."),
    column: z.string().optional().describe("Only the notes on the column with this header."),
    hero: z.string().optional().describe("Only the notes on this hero's rows."),
    ...pageParameters.shape,
  }),
  response: pageShape(
    z.object({
      file: z.string(),
      line: z.int(),
      column: z.string().optional(),
      action,
      reason: z.string(),
      hero: z.string().optional(),
    }),
  ),
  example: { query: { action: "namesake" } },
  async handle(context) {
    const { snapshot, query, format } = context;
    const pageRange = isTableFormat(format)
      ? { offset: query.offset ?? 0, limit: query.limit ?? Infinity }
      : pageRangeOf(context);
    const notes = loadReport((await snapshot()).db).filter((note) =>
      FILTERS.every((name) => query[name] === undefined || query[name] === note[name]),
    );
    return {
      items: notes
        .slice(pageRange.offset, pageRange.offset + pageRange.limit)
        .map(({ file, line, column, action, reason, hero }) => ({ file, line, column, action, reason, hero })),
      total: notes.length,
      next: await nextPage(context, pageRange, notes.length),
    };
  },
  toTable: ({ items }) => ({
    name: "load-report",
    columns: NOTE_FIELDS,
    rows: [...items].map((note) => NOTE_FIELDS.map((field) => note[field])),
  }),
});

export const loadRoutes = [
  loadSchemas,
  byGet("loadSchemasByGet", loadSchemas),
  loadData,
  byGet("loadDataByGet", loadData),
  loads,
  report,
] as const;
