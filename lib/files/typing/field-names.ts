import { slug } from "../../support/slug.ts";

/** Returns the first of `wanted`, `wanted-2`, `wanted-3`, … that is not in `taken`, and adds it to `taken`. */
export function claimField(wanted: string, taken: Set<string>): string {
  let field = wanted;
  for (let number = 2; taken.has(field); number++) field = `${wanted}-${number}`;
  taken.add(field);
  return field;
}

/**
 * A distinct field name for each header: `Unit Price` gives `unit-price`. Blank and repeated headers get numbered names
 * that no other header has, so `a, a, a-2` gives `a, a-3, a-2`.
 */
export function fieldNames(header: readonly string[]): string[] {
  const slugs = header.map(slug);
  const taken = new Set(slugs);
  const seen = new Set([""]);
  return slugs.map((name, index) => {
    const isFirst = !seen.has(name);
    seen.add(name);
    return isFirst ? name : claimField(name || `column-${index + 1}`, taken);
  });
}
