import { cache } from "react";
import type { ResourceDescription } from "../../lib/resources/model/shapes.ts";
import { isPast } from "../_lib/urls.ts";
import { isRouteError, pageUrl, read, type RouteResults } from "./api.ts";

/** Undefined if the route answers 404. */
export async function ifFound<T>(response: Promise<T>): Promise<T | undefined> {
  try {
    return await response;
  } catch (thrown) {
    if (isRouteError(thrown) && thrown.kind === "not-found") return undefined;
    throw thrown;
  }
}

export const findResource = (resource: string): Promise<ResourceDescription | undefined> =>
  ifFound(read("describeResource", { params: { resource } }));

/** The store's tables if it has no heroes, as the site then leads with them. Otherwise empty. */
export const leadingTables = cache(async (): Promise<RouteResults["datasets"]["items"]> => {
  const { items } = await read("datasets");
  return items.length > 0 && !(await findResource("heroes"))?.total ? items : [];
});

export const findDataset = cache(async (name: string) => {
  const dataset = await ifFound(read("dataset", { params: { name } }));
  return dataset && { dataset, resource: await read("describeResource", { params: { resource: dataset.name } }) };
});

/** Whether a member that is not there has a history to show. */
export async function wasDeleted(resource: string, key: string): Promise<boolean> {
  const history = await ifFound(read("memberHistory", { params: { resource, key }, query: { limit: 1 } }));
  return history?.items[0]?.action === "deleted";
}

/** What keeps the user from writing on this page, if anything does. */
export const writeRestriction = cache(async (): Promise<"read-only" | "past" | "sign-in" | "role" | undefined> => {
  const [session, { searchParams }] = await Promise.all([read("session"), pageUrl()]);
  if (session["read-only"]) return "read-only";
  if (isPast(searchParams)) return "past";
  if (session["can-write"]) return undefined;
  return session.user === null ? "sign-in" : "role";
});
