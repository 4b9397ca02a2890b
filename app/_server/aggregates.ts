import type { Aggregate } from "../../lib/resources/model/aggregate-shapes.ts";
import { aggregateQuery, type Selection } from "../_lib/selection.ts";
import { isRouteError, read } from "./api.ts";

export const LARGE_PAGE = 1000;

type Terms = Parameters<typeof aggregateQuery>[1];

/** One page of an aggregate of the selected members. */
export const readAggregate = (selection: Selection, terms: Terms): Promise<Aggregate> =>
  read("aggregate", { query: aggregateQuery(selection, terms) });

/** Reads a large page, or one of the usual size from a server whose `MAX_PAGE_SIZE` is set lower. */
export async function largePage<Page>(readPage: (limit?: number) => Promise<Page>): Promise<Page> {
  try {
    return await readPage(LARGE_PAGE);
  } catch (thrown) {
    if (isRouteError(thrown) && thrown.code === "page-too-large") return readPage();
    throw thrown;
  }
}

/** An aggregate with the items of all its pages. */
export async function readWholeAggregate(selection: Selection, terms: Terms): Promise<Aggregate> {
  const items: Aggregate["items"] = [];
  for (;;) {
    const page = await largePage((limit) => readAggregate(selection, { ...terms, limit, offset: items.length }));
    items.push(...page.items);
    if (page.next === null) return { ...page, items };
  }
}
