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

/** Gives a list that is never paged the same shape as a page. */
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

/** `pinned` adds parameters such as `tx-id`, so that a write between two pages neither skips nor repeats an item. */
export function nextLink(
  url: URL,
  { offset, limit }: PageRange,
  total: number,
  pinned: Record<string, number>,
  offsetName = "offset",
): string | null {
  if (limit === 0 || offset + limit >= total) return null;
  const search = new URLSearchParams(url.searchParams);
  for (const [name, value] of Object.entries({ [offsetName]: offset + limit, ...pinned }))
    search.set(name, String(value));
  return `${url.pathname}?${search.toString()}`;
}

export async function nextPage(
  { url, snapshot }: RouteContext,
  window: PageRange,
  total: number,
  offsetName?: string,
): Promise<string | null> {
  const { tx } = await snapshot();
  if (!tx) return nextLink(url, window, total, {}, offsetName);
  // The link names the transaction instead, as a `tx-time` in the future would include later writes.
  const withoutTime = new URL(url);
  withoutTime.searchParams.delete("tx-time");
  return nextLink(withoutTime, window, total, { "tx-id": tx.txId }, offsetName);
}
