import { isRouteError } from "./api.ts";

/** A hero or a power that a route does not know, and what may have been meant. */
export interface Unknown {
  readonly name: string;
  readonly suggestions: readonly string[];
}

type Lookup<T> = { found: T; unknown?: undefined } | { found?: undefined; unknown: Unknown };

const UNKNOWN_CODES = ["unknown-hero", "unknown-power"];

export async function lookUp<T>(answer: Promise<T>): Promise<Lookup<T>> {
  try {
    return { found: await answer };
  } catch (thrown) {
    if (!isRouteError(thrown) || !UNKNOWN_CODES.includes(thrown.code)) throw thrown;
    return { unknown: { name: String(thrown.data?.name), suggestions: thrown.data?.suggestions as string[] } };
  }
}

/** Asks about several names at once, and again without each that turns out unknown. */
export async function lookUpAll<T>(
  names: readonly string[],
  ask: (names: readonly string[]) => Promise<T>,
): Promise<{ found: T | undefined; known: readonly string[]; unknown: Unknown[] }> {
  const missed: Unknown[] = [];
  let known = names;
  while (known.length > 0) {
    const { found, unknown } = await lookUp(ask(known));
    if (unknown === undefined) return { found, known, unknown: missed };
    missed.push(unknown);
    known = known.toSpliced(known.indexOf(unknown.name), 1);
  }
  return { found: undefined, known, unknown: missed };
}
