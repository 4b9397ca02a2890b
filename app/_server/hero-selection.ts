import { HEROES } from "../_lib/format.ts";
import { type Selection, selectionOf } from "../_lib/selection.ts";
import { read } from "./api.ts";

/** The heroes that a page's parameters select. Undefined if the store has none at all. */
export async function heroSelection(params: URLSearchParams): Promise<Selection | undefined> {
  const resource = await read("describeResource", { params: { resource: "heroes" } });
  return resource.total === 0 ? undefined : selectionOf({ resource, noun: HEROES, listPath: "/heroes" }, params);
}
