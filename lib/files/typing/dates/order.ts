// Finds whether the day, the month or the year comes first in a column's dates.

import { sum } from "d3-array";
import { DATE_ORDERS, type DateOrder } from "../../cells/written-dates.ts";
import type { WrittenDay } from "./survey.ts";
import { isFew } from "../odd-values.ts";
import type { Assumption, ColumnParser } from "../types.ts";

type Days = readonly WrittenDay[];

export interface OrderHints {
  /** The order that the user gave for this column, and for all unclear columns. */
  readonly declared?: DateOrder;
  readonly fallback?: DateOrder;
  /** The order that the file's other columns prove, if they agree. */
  readonly orderOfOthers: () => Promise<DateOrder | undefined>;
}

interface SettledOrder {
  readonly order: DateOrder;
  readonly question?: ColumnParser["question"];
  readonly assumption?: Assumption;
}

const FIRST = { dmy: "day", mdy: "month", ymd: "year" } as const;

const failures = (days: Days, order: DateOrder): number =>
  sum(days, ({ readings, count }) => (readings[order] ? 0 : count));

/** The order that the dates themselves show: `25/12/2024` rules out that the month comes first. */
export function provenOrder(days: Days): DateOrder | undefined {
  const [dmy, mdy, ymd] = DATE_ORDERS.map((order) => failures(days, order));
  if (ymd === 0 && Math.min(dmy, mdy) > 0) return "ymd";
  if (mayStartWithYear(days)) return undefined;
  const [fewer, more] = [Math.min(dmy, mdy), Math.max(dmy, mdy)];
  return more > fewer && isFew(fewer, fewer + more) ? (dmy < mdy ? "dmy" : "mdy") : undefined;
}

/**
 * Whether dates such as `24-03-15` may have the year first. Years vary less than days, so they may if their first
 * parts vary less than their last. With hyphens, as in ISO 8601, they also may if the two vary equally.
 */
function mayStartWithYear(days: Days): boolean {
  if (
    days.length === 0 ||
    !days.every(({ readings }) => readings.ymd?.year.length === 2 && readings.ymd !== readings.dmy)
  ) {
    return false;
  }
  const [firsts, lasts] = (["year", "day"] as const).map(
    (part) => new Set(days.map(({ readings }) => readings.ymd?.[part])).size,
  );
  return firsts < lasts || (firsts === lasts && days[0].text.includes("-"));
}

/** Tries the dates themselves, the user's option, the other columns and the dots. Failing all, the user is asked. */
export async function settleOrder(
  days: Days,
  { declared, fallback, orderOfOthers }: OrderHints,
): Promise<SettledOrder> {
  const proven = declared ?? provenOrder(days);
  if (proven) return { order: proven };
  const hasYearFirst = mayStartWithYear(days);
  const unclear = hasYearFirst ? days[0] : days.find(({ readings: { dmy, mdy } }) => dmy?.month !== mdy?.month);
  if (!unclear) return { order: "dmy" };
  if (fallback && (fallback !== "ymd" || failures(days, "ymd") === 0)) return { order: fallback };

  const { line, text } = unclear;
  const possible = DATE_ORDERS.filter((order) => failures(days, order) === 0 && (order !== "ymd" || hasYearFirst));
  const assumed = (order: DateOrder, why: string): SettledOrder => ({
    order,
    assumption: {
      line,
      reason: `The ${FIRST[order]} is read as coming first, ${why}. The option date-order can say otherwise.`,
    },
  });
  const shown = await orderOfOthers();
  if (shown && possible.includes(shown)) return assumed(shown, "as it does in another column");
  if (
    !hasYearFirst &&
    possible.includes("dmy") &&
    days.every((day) => /^\d+\./.test(day.text) || day.readings.dmy === day.readings.mdy)
  ) {
    return assumed("dmy", "as it does in dates with dots");
  }
  const choices = possible.length > 1 ? possible : (["dmy", "mdy"] as const);
  const message =
    possible.length > 1
      ? `"${text}" may have ${choices.map((order) => `the ${FIRST[order]}`).join(" or ")} first, and no date in the column tells which.`
      : "Some dates in the column have the day first, and others the month.";
  return { order: choices[0], question: { line, message, option: "date-order", choices } };
}
