import { isPlaceholder } from "../cells/placeholders.ts";
import type { Cells } from "./cells.ts";

/**
 * Whether `odd` cells of `total` are few enough to keep a type: up to a tenth, or up to three if that is at most a
 * quarter.
 */
export const isFew = (odd: number, total: number): boolean => odd <= total / 10 || (odd <= 3 && odd <= total / 4);

/**
 * Whether all but a few of the cells pass. Placeholders such as `n/a` do not count against it. Each distinct text is
 * tested once, in order, until too many have failed.
 */
export async function mostlyFit(cells: Cells, fits: (text: string, index: number) => boolean): Promise<boolean> {
  const { texts, counts, total, pacer } = cells;
  let [good, odd] = [0, 0];
  const hasFailed = await pacer.some(texts, (text, index) => {
    if (fits(text, index)) good += counts[index];
    else if (!isPlaceholder(text)) return !isFew((odd += counts[index]), total);
    return false;
  });
  return !hasFailed && good > 0 && isFew(odd, good + odd);
}
