import { HEROES } from "../_lib/format.ts";
import { type Selection, selectionOf } from "../_lib/selection.ts";
import { isRouteError, read } from "./api.ts";

/** The heroes that a page's parameters select. Undefined if the store has none at all. */
export async function heroSelection(params: URLSearchParams): Promise<Selection | undefined> {
  const resource = await read("describeResource", { params: { resource: "heroes" } }).catch((thrown: unknown) => {
    // Without the hero schema there is no such resource.
    if (isRouteError(thrown) && thrown.code === "unknown-resource") return undefined;
    throw thrown;
  });
  return !resource?.total ? undefined : selectionOf({ resource, noun: HEROES, listPath: "/heroes" }, params);
}
