/** The `searchParams` that Next.js hands to a page. */
type SearchParams = Readonly<Record<string, string | string[] | undefined>>;

export interface PageProps {
  readonly searchParams: Promise<SearchParams>;
}

/** Parameters to set. A list repeats its parameter; null and undefined remove it. */
export type Changes = Readonly<Record<string, string | number | readonly string[] | null | undefined>>;

/** The parameters that put the whole site at a moment in the past. */
const TIME_PARAMS = ["tx-id", "tx-time", "valid-time"] as const;

export type Moment = Partial<Record<(typeof TIME_PARAMS)[number], string>>;

export const PRESENT: Changes = Object.fromEntries(TIME_PARAMS.map((name) => [name, null]));

function changed(params: URLSearchParams | string, changes: Changes): URLSearchParams {
  const result = new URLSearchParams(params);
  for (const [name, value] of Object.entries(changes)) {
    result.delete(name);
    for (const each of [value ?? []].flat()) result.append(name, String(each));
  }
  return result;
}

export function toParams(searchParams: SearchParams): URLSearchParams {
  return changed("", searchParams);
}

/** `href`, which may have a query and a fragment of its own, with `changes` made to the query. */
export function withParams(href: string, changes: Changes): string {
  const [, path = "", query = "", fragment = ""] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(href) ?? [];
  // Colons and commas are legal in a query, and filters are easier to read with them.
  const text = changed(query, changes).toString().replaceAll("%3A", ":").replaceAll("%2C", ",");
  return `${path}${text === "" ? "" : "?"}${text}${fragment}`;
}

export function momentOf(params: URLSearchParams): Moment {
  return Object.fromEntries(TIME_PARAMS.flatMap((name) => (params.get(name) ? [[name, params.get(name)]] : [])));
}

export function isPast(params: URLSearchParams): boolean {
  return TIME_PARAMS.some((name) => params.get(name));
}

/** `href` at the same moment as `params`, unless it names a moment of its own. */
export function atSameMoment(href: string, params: URLSearchParams): string {
  if (!isPast(params) || href.startsWith("#")) return href;
  const own = new URLSearchParams(/\?([^#]*)/.exec(href)?.[1]);
  return TIME_PARAMS.some((name) => own.has(name)) ? href : withParams(href, momentOf(params));
}

export function encodeSegment(name: string): string {
  return encodeURIComponent(name.replace(/\p{Surrogate}/gu, "\uFFFD"));
}

/** Next.js hands a page its path parameters still encoded. */
export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export function heroHref(name: string): string {
  return `/heroes/${encodeSegment(name)}`;
}

export function powerHref(power: string): string {
  return `/powers/${encodeSegment(power)}`;
}

/** `args` is the EDN text of a vector of the query's inputs. */
export function workbenchHref(query: string, args?: string): string {
  return withParams("/workbench", { query, args });
}
