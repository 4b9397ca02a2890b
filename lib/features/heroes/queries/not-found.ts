import { ExplorerError, nearest } from "../../../support/errors.ts";
import { slug } from "../../../support/slug.ts";

const MOST_SUGGESTIONS = 6;
const MOST_IN_HINT = 2;
const SHORTEST_PART = 3;

const bare = (text: string): string =>
  slug(text)
    .normalize("NFD")
    .replace(/[\p{M}-]/gu, "");

/**
 * The candidates that `wanted` may have meant. Those that differ only in case, accents or hyphens are best. Failing
 * those, it gives near spellings and then names that contain it.
 */
export function suggestions(wanted: string, candidates: readonly string[]): string[] {
  const letters = bare(wanted);
  const holding = letters === "" ? [] : candidates.filter((candidate) => bare(candidate).includes(letters));
  const same = holding.filter((candidate) => bare(candidate) === letters);
  if (same.length > 0) return same;
  return [...nearest(wanted, candidates), ...(letters.length < SHORTEST_PART ? [] : holding)];
}

export function notFound(what: "hero" | "power" | "team", name: string, near: readonly string[]): ExplorerError {
  const best = [...new Set(near)].slice(0, MOST_SUGGESTIONS);
  return new ExplorerError(`No ${what} is named ${JSON.stringify(name)}.`, {
    code: `unknown-${what}`,
    kind: "not-found",
    hint: best.length === 0 ? undefined : `Did you mean ${best.slice(0, MOST_IN_HINT).join(" or ")}?`,
    data: { name, suggestions: best },
  });
}
