import { isRouteError } from "./api.ts";

/** A name that a route does not know, and the similar names that it suggests. */
export interface UnknownName {
  readonly name: string;
  readonly suggestions: readonly string[];
}

type Lookup<T> = { found: T; unknown?: undefined } | { found?: undefined; unknown: UnknownName };

const UNKNOWN_CODES = ["unknown-hero", "unknown-power", "unknown-team"];

export async function lookUp<T>(response: Promise<T>): Promise<Lookup<T>> {
  try {
    return { found: await response };
  } catch (thrown) {
    if (!isRouteError(thrown) || !UNKNOWN_CODES.includes(thrown.code)) throw thrown;
    return { unknown: { name: String(thrown.data?.name), suggestions: thrown.data?.suggestions as string[] } };
  }
}

/** Requests several names at once. If one is unknown, it is left out and the request is repeated. */
export async function lookUpAll<T>(
  names: readonly string[],
  request: (names: readonly string[]) => Promise<T>,
): Promise<{ found: T | undefined; known: readonly string[]; unknown: UnknownName[] }> {
  const unknownNames: UnknownName[] = [];
  let known = names;
  while (known.length > 0) {
    const { found, unknown } = await lookUp(request(known));
    if (unknown === undefined) return { found, known, unknown: unknownNames };
    unknownNames.push(unknown);
    known = known.toSpliced(known.indexOf(unknown.name), 1);
  }
  return { found: undefined, known, unknown: unknownNames };
}
