import { isTableFormat, TABLE_FORMATS, VALUE_FORMATS } from "../../http/formats/negotiate.ts";
import { tableResponse } from "../../http/formats/tables.ts";
import { nextPage, type PageParameters, pageRangeOf } from "../../http/paging.ts";
import { type Encodable, reply, type Reply, type RouteContext } from "../../http/route.ts";
import { textIndexOf } from "../../search/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { MEGABYTE } from "../../support/settings.ts";
import { findTimeZone, type TimeZone } from "../../support/time-zones.ts";
import { changesIn, revisionsOf } from "../history/revisions.ts";
import type { Resource } from "../model/catalog.ts";
import { type Item, itemOf, ownFields, readerOf } from "../model/items.ts";
import { entityTag, matchesTag, memberNamed } from "../model/members.ts";
import { type ListResponse, type ListParameters, listParameters, type Revision } from "../model/shapes.ts";
import { exportOf } from "../read/export.ts";
import { parseFilters, yieldingParameter } from "../read/filters.ts";
import { pageOf } from "../read/list.ts";
import { narrowed, type Selection } from "../read/selection.ts";
import { shownFields } from "../read/shown-fields.ts";
import { everyMember } from "../read/views.ts";
import { linked } from "../write/links.ts";
import { partsOf } from "../write/parts.ts";
import { resourceAt } from "./service.ts";

export const LIST_FORMATS = [...VALUE_FORMATS, ...TABLE_FORMATS];

type ListContext = RouteContext<unknown, ListParameters>;

/** `base` under the request's filters and search words. `own` names the parameters that are neither. */
export async function selectionOf(
  { url, query, settings, store }: RouteContext<unknown, { q?: string }>,
  base: Selection,
  own: readonly string[],
): Promise<Selection> {
  const { db, resource } = base;
  const limits = { timeoutMs: settings.QUERY_TIMEOUT_MS, maxMemoryBytes: settings.QUERY_MEMORY_MB * MEGABYTE };
  const zone = timeZoneNamed(yieldingParameter(resource, url.searchParams, "time-zone").at(-1));
  const selection = narrowed({ ...base, limits, zone }, ...parseFilters(db, resource, url.searchParams, own, zone));
  const words = query.q?.trim();
  if (!words) return selection;
  const { searched: attributes, key } = resource;
  if (!attributes) return narrowed(selection, { field: key, operator: "contains", operands: [words] });
  const found = await textIndexOf(store).find(db, attributes, words);
  return { ...selection, search: { attributes, words, found } };
}

function timeZoneNamed(name = "UTC"): TimeZone {
  const zone = findTimeZone(name);
  if (zone) return zone;
  throw new ExplorerError(`There is no time zone ${JSON.stringify(name)}.`, {
    code: "invalid-parameter",
    hint: didYouMean(name, Intl.supportedValuesOf("timeZone")) ?? "Give an IANA name, such as Europe/Oslo.",
  });
}

const expandOf = ({ url }: RouteContext, resource: Resource): string =>
  yieldingParameter(resource, url.searchParams, "expand").join(",");

async function answerList(context: ListContext, base: Selection): Promise<ListResponse | Response> {
  const { format } = context;
  const query = { ...context.query, expand: expandOf(context, base.resource) };
  const selection = await selectionOf(context, base, Object.keys(listParameters.shape));
  if (isTableFormat(format)) {
    return tableResponse(
      { ...(await exportOf(selection, query, format !== "jsonl", format === "xlsx")), name: base.resource.name },
      format,
    );
  }
  const pageRange = pageRangeOf(context);
  const { items, total, ...rest } = await pageOf(selection, query, pageRange);
  return { items, total, next: await nextPage(context, pageRange, total), ...rest };
}

export async function listMembers(context: ListContext, name: string): Promise<ListResponse | Response> {
  const { db, resource } = await resourceAt(context, name);
  return answerList(context, everyMember(db, resource));
}

/**
 * Lists the members that one member is linked to, or its parts: `/api/heroes/Storm/powers`, `/api/heroes/Storm/stats`.
 */
export async function listNested(
  context: ListContext,
  name: string,
  key: string,
  nested: string,
): Promise<ListResponse | Response> {
  const { db, catalog, resource } = await resourceAt(context, name);
  const links = catalog.links.filter(({ from }) => from === resource);
  const composite = resource.fields.filter(({ parts }) => parts);
  const link = links.find((candidate) => candidate.name === nested);
  if (link) return answerList(context, linked(db, link, key));
  const field = composite.find((candidate) => candidate.name === nested);
  if (field) return answerList(context, partsOf(db, resource, key, field));
  const names = [...links, ...composite].map((candidate) => candidate.name);
  throw new ExplorerError(`The members of ${name} have no list named ${JSON.stringify(nested)}.`, {
    code: "unknown-route",
    kind: "not-found",
    hint: didYouMean(nested, [...names, "history"]),
  });
}

/**
 * Answers `body` with the ETag of the whole member, even if `body` is only some of it, so that the tag works in
 * `If-Match`.
 */
export function replyWithEtag({ request }: RouteContext, member: Item, body: Item): Reply<Item> {
  const unchanged = matchesTag(request.headers.get("if-none-match") ?? "", member);
  return reply(body, { status: unchanged ? 304 : 200, headers: { etag: entityTag(member) } });
}

export async function getMember(
  context: RouteContext<unknown, { fields?: string }>,
  name: string,
  key: string,
): Promise<Reply<Item>> {
  const { db: stored, resource } = await resourceAt(context, name);
  const { db } = everyMember(stored, resource);
  const { id, item } = memberNamed(db, resource, key);
  const fields = shownFields(resource, { ...context.query, expand: expandOf(context, resource) }, ownFields(resource));
  const read = readerOf(db);
  const body = itemOf(fields, read(id) ?? {}, read);
  // The tag is the member's own. It says nothing of the members that it refers to, so it cannot justify a 304.
  const reachesOthers = fields.some(({ path, expanded }) => path ?? expanded);
  return reachesOthers ? reply(body, { headers: { etag: entityTag(item) } }) : replyWithEtag(context, item, body);
}

type HistoryContext = RouteContext<unknown, PageParameters>;
type HistoryPage = { items: Encodable<Revision>[]; total: number; next: string | null };

export async function getHistory(context: HistoryContext, name: string, key: string): Promise<HistoryPage> {
  return historyPage(context, (await resourceAt(context, name)).resource, key);
}

export async function historyPage(context: HistoryContext, resource: Resource, key: string): Promise<HistoryPage> {
  const { store, snapshot } = context;
  const revisions = (await revisionsOf(store, await snapshot(), resource, key)).reverse();
  const pageRange = pageRangeOf(context);
  const items: Encodable<Revision>[] = [];
  for (const revision of revisions.slice(pageRange.offset, pageRange.offset + pageRange.limit)) {
    const summary = await store.summary(revision.txId);
    if (!summary) throw new Error(`Transaction ${revision.txId} has a version but no summary.`);
    items.push({
      "tx-id": revision.txId,
      "tx-time": new Date(revision.txTime),
      "valid-time": new Date(revision.validTime),
      origin: summary.origin,
      action: !revision.before ? "created" : revision.after ? "changed" : "deleted",
      changes: changesIn(resource, revision),
    });
  }
  return { items, total: revisions.length, next: await nextPage(context, pageRange, revisions.length) };
}
