import type { Cell } from "./types.ts";

/** Ways to write "no value". They are kept as odd values, but do not count against a column's type. */
const PLACEHOLDER = /^(?:[-–—?.]|--|#?n\/?a|nan|null|none|nil|unknown|tb[acd]|\\n|#[a-z/0]+[!?])$/i;

/**
 * Whether `odd` cells of `total` are few enough to keep a type: up to a tenth, or up to three if that is at most a
 * quarter.
 */
export const isFew = (odd: number, total: number): boolean => odd <= total / 10 || (odd <= 3 && odd <= total / 4);

/** Whether all but a few of the cells pass. Stops as soon as too many have not. */
export function mostlyFit(cells: readonly Cell[], fits: (text: string) => boolean): boolean {
  let [good, odd] = [0, 0];
  for (const { text } of cells) {
    if (fits(text)) good++;
    else if (!PLACEHOLDER.test(text) && !isFew(++odd, cells.length)) return false;
  }
  return good > 0 && isFew(odd, good + odd);
}

/** Columns repeat their values, so each distinct text is read once. */
export function memoizeByText<T>(read: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    if (!known.has(text)) known.set(text, read(text));
    return known.get(text) as T;
  };
}
