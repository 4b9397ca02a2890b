import { quickselect } from "d3-array";

/** The first `count` items in an order, without sorting the others. It rearranges `items`. */
export function leastOf<T>(items: T[], count: number, order: (a: T, b: T) => number): T[] {
  // D3's types allow a comparator of primitives only, though it takes any.
  if (count < items.length) quickselect(items, count, 0, items.length - 1, order as (a: unknown, b: unknown) => number);
  return items.slice(0, count).sort(order);
}
