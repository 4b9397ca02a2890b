import { sum } from "d3-array";
import { type Edn, type EdnRecord, kw } from "../../../edn/index.ts";
import { RATINGS, TOTAL_POWER } from "../schema.ts";
import { recordsOf } from "./facts.ts";

const isRating = (stat: EdnRecord): boolean => RATINGS.some((name) => stat["stat/name"] === kw(name));
const isTotal = (stat: EdnRecord): boolean => stat["stat/name"] === kw(TOTAL_POWER);

/**
 * A row's ratings, plus the known ones that the row leaves empty. If some come from each, total power is recomputed.
 */
export function mergeRatings(known: Edn | undefined, fact: Edn): EdnRecord[] {
  const given = recordsOf(fact);
  const kept = recordsOf(known).filter((stat) => !given.some((other) => other["stat/name"] === stat["stat/name"]));
  const stats = [...given, ...kept];
  if (kept.length === 0 || !given.some(isRating)) return stats;
  const total = sum(stats.filter(isRating), (stat) => Number(stat["stat/value"]));
  return stats.map((stat) => (isTotal(stat) ? { ...stat, "stat/value": total } : stat));
}
