import { HEROES } from "../_lib/format.ts";
import { type Selection, selectionOf } from "../_lib/selection.ts";
import { findResource } from "./members.ts";

/** The heroes that a page's parameters select. Undefined if the store has none at all. */
export async function heroSelection(params: URLSearchParams): Promise<Selection | undefined> {
  const resource = await findResource("heroes");
  return !resource?.total ? undefined : selectionOf({ resource, noun: HEROES, listPath: "/heroes" }, params);
}
