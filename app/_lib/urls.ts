/** The `searchParams` that Next.js hands to a page. */
type SearchParams = Readonly<Record<string, string | string[] | undefined>>;

export interface PageProps {
  readonly searchParams: Promise<SearchParams>;
}

/** Parameters to set. A list repeats its parameter; null and undefined remove it. */
export type ParamChanges = Readonly<Record<string, string | number | readonly string[] | null | undefined>>;

/** The URL parameters that make the whole site show the past. */
const TIME_PARAMS = ["tx-id", "tx-time", "valid-time"] as const;

export type TimeParams = Partial<Record<(typeof TIME_PARAMS)[number], string>>;

export const PRESENT: ParamChanges = Object.fromEntries(TIME_PARAMS.map((name) => [name, null]));

function changed(params: URLSearchParams | string, changes: ParamChanges): URLSearchParams {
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
export function withParams(href: string, changes: ParamChanges): string {
  const [, path = "", query = "", fragment = ""] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(href) ?? [];
  // Colons and commas are legal in a query, and filters are easier to read with them.
  const text = changed(query, changes).toString().replaceAll("%3A", ":").replaceAll("%2C", ",");
  return `${path}${text === "" ? "" : "?"}${text}${fragment}`;
}

export function timeParamsOf(params: URLSearchParams): TimeParams {
  return Object.fromEntries(TIME_PARAMS.flatMap((name) => (params.get(name) ? [[name, params.get(name)]] : [])));
}

export function isPast(params: URLSearchParams): boolean {
  return TIME_PARAMS.some((name) => params.get(name));
}

/** Adds the time parameters in `params` to `href`, unless it has its own. */
export function withTimeParams(href: string, params: URLSearchParams): string {
  if (!isPast(params) || href.startsWith("#")) return href;
  const own = new URLSearchParams(/\?([^#]*)/.exec(href)?.[1]);
  return TIME_PARAMS.some((name) => own.has(name)) ? href : withParams(href, timeParamsOf(params));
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

export function familyHref(name: string): string {
  return `${heroHref(name)}/family`;
}

export function teamHref(team: string): string {
  return `/teams/${encodeSegment(team)}`;
}

/** `args` is the EDN text of a vector of the query's inputs. */
export function workbenchHref(query: string, args?: string): string {
  return withParams("/workbench", { query, args });
}
