// Cuts time into periods: hours, ISO weeks, months and so on, in any time zone. Times are milliseconds since 1970.
//
//   periodStart(2024-03-31T22:30Z, "month", Oslo)  =  2024-03-31T22:00Z     it is already April there
//   nextPeriod(2024-03-30T23:00Z, "day", Oslo)     =  2024-03-31T22:00Z     a day of 23 hours
//
// When clocks go back, the hour that happens twice is two periods. Nothing here makes a `Date`, as a query may ask
// for the period of every row.

import { DAY, offsetChange, timeOfWall, type TimeZone, UTC } from "./time-zones.ts";

export const TIME_UNITS = ["second", "minute", "hour", "day", "week", "month", "quarter", "year", "decade"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

/** A unit has a fixed length in wall time, or else is a number of months. */
const LENGTHS: Readonly<Record<TimeUnit, { readonly ms: number; readonly months: number }>> = {
  second: { ms: 1000, months: 0 },
  minute: { ms: 60_000, months: 0 },
  hour: { ms: 3_600_000, months: 0 },
  day: { ms: DAY, months: 0 },
  week: { ms: 7 * DAY, months: 0 },
  month: { ms: 0, months: 1 },
  quarter: { ms: 0, months: 3 },
  year: { ms: 0, months: 12 },
  decade: { ms: 0, months: 120 },
};

/** Periods of a fixed length are counted from here, so that weeks start on a Monday. */
const A_MONDAY = 4 * DAY;
const MEAN_MONTH = (365.2425 * DAY) / 12;
const MONTHS_BEFORE_1970 = 1970 * 12;
const DAYS_FROM_MARCH_0_TO_1970 = 719_468;

/** When a month starts. Months are counted from January of the year 0. */
function monthStart(month: number): number {
  // In a year that starts in March the leap day comes last, and every five months have 153 days.
  const year = Math.floor((month - 2) / 12);
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  const days = 365 * year + leapDays + Math.floor((153 * (month - 2 - 12 * year) + 2) / 5);
  return (days - DAYS_FROM_MARCH_0_TO_1970) * DAY;
}

function monthOf(wall: number): number {
  const nearest = Math.round(wall / MEAN_MONTH) + MONTHS_BEFORE_1970;
  return wall < monthStart(nearest) ? nearest - 1 : nearest;
}

/** Numbers the periods of wall time, so that neighbours differ by one. */
function periodNumber(wall: number, unit: TimeUnit): number {
  const { ms, months } = LENGTHS[unit];
  return Math.floor(months ? monthOf(wall) / months : (wall - A_MONDAY) / ms);
}

function wallStart(period: number, unit: TimeUnit): number {
  const { ms, months } = LENGTHS[unit];
  return months ? monthStart(period * months) : A_MONDAY + period * ms;
}

const isWithinDay = (unit: TimeUnit): boolean => LENGTHS[unit].ms > 0 && LENGTHS[unit].ms < DAY;

/** The start of the period that holds `time`. */
export function periodStart(time: number, unit: TimeUnit, zone = UTC): number {
  if (zone === UTC) return wallStart(periodNumber(time, unit), unit);
  const offset = zone.offsetAt(time);
  const wall = wallStart(periodNumber(time + offset, unit), unit);
  if (!isWithinDay(unit)) {
    // Clocks that go back just after midnight show the old day again, but the new one has begun.
    const next = zone.offsetAt(time - DAY) > offset ? nextPeriod(time, unit, zone) : Infinity;
    return next <= time ? next : timeOfWall(wall, zone);
  }
  // Clocks that change by half an hour start a period in the middle of an hour.
  return zone.offsetAt(wall - offset) === offset ? wall - offset : offsetChange(zone.offsetAt, wall - offset, time);
}

/** The start of the period after the one that holds `time`. */
export function nextPeriod(time: number, unit: TimeUnit, zone = UTC): number {
  const offset = zone.offsetAt(time);
  const wall = wallStart(periodNumber(time + offset, unit) + 1, unit);
  if (!isWithinDay(unit)) return timeOfWall(wall, zone);
  return zone.offsetAt(wall - offset) === offset ? wall - offset : offsetChange(zone.offsetAt, time, wall - offset);
}

/** How many periods it takes to cover both times. Where clocks change, it may be off by one or two. */
export function periodCount(first: number, last: number, unit: TimeUnit, zone: TimeZone = UTC): number {
  return periodNumber(last + zone.offsetAt(last), unit) - periodNumber(first + zone.offsetAt(first), unit) + 1;
}
