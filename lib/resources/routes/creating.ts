import { type Edn, sequenceItems } from "../../edn/index.ts";
import { reply, type Reply, type RouteContext } from "../../http/route.ts";
import { ExplorerError } from "../../support/errors.ts";
import { resourceNamed } from "../model/catalog.ts";
import type { Item } from "../model/items.ts";
import { memberWithId } from "../model/members.ts";
import { everyMember } from "../read/views.ts";
import { saveRow, saveRows } from "../write/many.ts";
import { afterWrite, edit, withEditor } from "./writing.ts";

type CreateContext = RouteContext<unknown, { upsert?: boolean }>;

/** Adds the member in the body, or each in a list. */
export function createMembers(context: CreateContext, name: string): Promise<Reply<Item>> {
  const { rawBody = null, query } = context;
  const rows = sequenceItems(rawBody);
  if (rows) return createMany(context, name, rows);
  return edit(context, name, undefined, (editor, resource) =>
    saveRow(editor, resource, rawBody, query.upsert ?? false),
  );
}

async function createMany(context: CreateContext, name: string, rows: readonly Edn[]): Promise<Reply<Item>> {
  const { MAX_WRITE_ROWS } = context.settings;
  if (rows.length > MAX_WRITE_ROWS) {
    throw new ExplorerError(`A request may write at most ${MAX_WRITE_ROWS} rows (the MAX_WRITE_ROWS limit).`, {
      code: "too-many-rows",
      kind: "too-large",
      hint: "Send them in parts, or import them with POST /api/datasets and append=true.",
    });
  }
  const { tx, value } = await withEditor(context, (editor) =>
    saveRows(editor, resourceNamed(editor.catalog, name), rows, context.query.upsert ?? false),
  );
  const { db, resource } = await afterWrite(context, tx, name);
  const shown = everyMember(db, resource).db;
  // A retry gets the ids of the first try, and an eviction may have erased some of them since.
  const items = value.ids.flatMap((id) => memberWithId(shown, resource, id)?.item ?? []);
  const { created } = value;
  const body = { items, total: rows.length, created, updated: rows.length - created };
  return reply(body, { status: created > 0 ? 201 : 200 });
}
