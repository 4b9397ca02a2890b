import type { ResourceDescription } from "../../lib/resources/model/shapes.ts";
import { HEROES, type Noun, ROWS } from "./format.ts";
import { encodeSegment } from "./urls.ts";

/** Heroes and datasets' rows are the members that have pages. */
type Named = Pick<ResourceDescription, "name">;

export type Item = Readonly<Record<string, unknown>>;

export const nounOf = ({ name }: Named): Noun => (name === "heroes" ? HEROES : ROWS);
export const listPage = ({ name }: Named): string => (name === "heroes" ? "/heroes" : `/data/${encodeSegment(name)}`);
/** The page of headline figures and charts. */
export const overviewPage = (resource: Named): string =>
  resource.name === "heroes" ? "/dashboard" : listPage(resource);
export const chartsPage = ({ name }: Named): string => `/charts/${encodeSegment(name)}`;
export const memberPage = (resource: Named, key: string): string => `${listPage(resource)}/${encodeSegment(key)}`;
export const historyPage = (resource: Named, key: string): string => `${memberPage(resource, key)}/history`;
export const editPage = (resource: Named, key: string): string => `${memberPage(resource, key)}/edit`;
/** The page that adds a member. It is not under the list's path, where it could clash with a member's key. */
export const addPage = ({ name }: Named): string => `/add/${encodeSegment(name)}`;
export const memberRoute = ({ name }: Named, key: string): string =>
  `/api/${encodeSegment(name)}/${encodeSegment(key)}`;

/** What an item has under a name, whether that is none, one or many. */
export function valuesAt(item: Item, name: string): unknown[] {
  return Object.hasOwn(item, name) ? [item[name] ?? []].flat() : [];
}

/** A bare number or date makes a poor heading, so it gets its field's name. */
export function memberTitle({ fields, key: keyName }: ResourceDescription, key: string): string {
  const field = fields.find(({ name }) => name === keyName);
  return field && field.type !== "text" ? `${field.label} ${key.replace("T00:00:00.000Z", "")}` : key;
}

/** The member's key, from the headers of a write's response. Undefined if the write deleted it. */
export function savedKey({ headers }: Response): string | undefined {
  const path = headers.get("location") ?? headers.get("content-location");
  return path === null ? undefined : decodeURIComponent(path.slice(path.lastIndexOf("/") + 1));
}
