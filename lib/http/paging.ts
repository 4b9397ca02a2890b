import { z } from "zod";
import { ExplorerError } from "../support/errors.ts";
import { integerParameter } from "../support/numbers.ts";
import type { RouteContext } from "./route.ts";

/** The part of a list that one page holds. */
export interface PageRange {
  readonly offset: number;
  readonly limit: number;
}

export const nextLinkShape = z.string().nullable().describe("The next page of the same database value");

export const pageParameters = z.object({
  limit: integerParameter(0)
    .optional()
    .describe("The most items on a page. CSV, TSV and JSON Lines have all unless it is given"),
  offset: integerParameter(0).optional().describe("Items to pass over"),
});
export type PageParameters = z.output<typeof pageParameters>;

export function pageShape<Item>(
  item: z.ZodType<Item>,
): z.ZodType<{ items: Item[]; total: number; next: string | null }> {
  return z.object({ items: z.array(item), total: z.int(), next: nextLinkShape });
}

/** A list that is never cut into pages has their shape all the same. */
export const onePage = <Item>(items: readonly Item[]): { items: readonly Item[]; total: number; next: null } => ({
  items,
  total: items.length,
  next: null,
});

export function pageRangeOf({ query, settings }: RouteContext<unknown, PageParameters>): PageRange {
  const { limit = Math.min(settings.PAGE_SIZE, settings.MAX_PAGE_SIZE), offset = 0 } = query;
  if (limit <= settings.MAX_PAGE_SIZE) return { limit, offset };
  throw new ExplorerError(`A page holds at most ${settings.MAX_PAGE_SIZE} items (the MAX_PAGE_SIZE limit).`, {
    code: "page-too-large",
    kind: "limit",
    hint: "Follow the next link. A resource's whole list comes with format=csv, tsv or jsonl.",
  });
}

/** `pinned` holds the list still, so that writes meanwhile neither skip nor repeat an item. */
export function nextLink(
  url: URL,
  { offset, limit }: PageRange,
  total: number,
  pinned: Record<string, number>,
): string | null {
  if (limit === 0 || offset + limit >= total) return null;
  const search = new URLSearchParams(url.searchParams);
  for (const [name, value] of Object.entries({ offset: offset + limit, ...pinned })) search.set(name, String(value));
  return `${url.pathname}?${search.toString()}`;
}

export async function nextPage(
  { url, snapshot }: RouteContext,
  window: PageRange,
  total: number,
): Promise<string | null> {
  const { tx } = await snapshot();
  if (!tx) return nextLink(url, window, total, {});
  // A time that has not come yet would let later writes in.
  const timeless = new URL(url);
  timeless.searchParams.delete("tx-time");
  return nextLink(timeless, window, total, { "tx-id": tx.txId });
}
