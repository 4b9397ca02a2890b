// Names periods of time, and reads the names back. Pages use it too.
//
//   interval   key                       label
//   hour       2024-10-27T02:00+01:00    27 Oct 2024, 02:00
//   day        2024-10-27                27 Oct 2024
//   week       2025-W01                  Week 1, 2025        ISO 8601: it starts on Monday 30 December 2024
//   month      2024-10                   Oct 2024
//   quarter    2024-Q4                   Q4 2024
//   year       2024                      2024
//   decade     2020                      2020s               read back from its label, as its key is a year

import { nextPeriod, periodStart } from "../support/calendar.ts";
import { parseTimeParameter, startOfDay } from "../support/dates.ts";
import { DAY, timeOfWall, type TimeZone, UTC } from "../support/time-zones.ts";

export const INTERVALS = ["hour", "day", "week", "month", "quarter", "year", "decade"] as const;
export type Interval = (typeof INTERVALS)[number];

/** The times in [from, to), in milliseconds since 1970. */
export interface Period {
  readonly interval: Interval;
  readonly from: number;
  readonly to: number;
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEK = 7 * DAY;
const MINUTE = 60_000;

const twoDigits = (number: number): string => String(number).padStart(2, "0");

function offsetText(offset: number): string {
  if (offset === 0) return "Z";
  const minutes = Math.round(Math.abs(offset) / MINUTE);
  return `${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

/** The key and the label of the period that starts at `start`. */
export function periodName(start: number, interval: Interval, zone = UTC): { key: string; label: string } {
  const offset = zone.offsetAt(start);
  // A week belongs to the year that has its Thursday.
  const wall = new Date(start + offset + (interval === "week" ? 3 * DAY : 0));
  const [date, time] = wall.toISOString().split("T");
  const [yearKey, year] = [date.slice(0, -"-mm-dd".length), wall.getUTCFullYear()];
  const month = `${MONTHS[wall.getUTCMonth()]} ${year}`;
  const clock = time.slice(0, "hh:mm".length);
  switch (interval) {
    case "hour":
      return { key: `${date}T${clock}${offsetText(offset)}`, label: `${wall.getUTCDate()} ${month}, ${clock}` };
    case "day":
      return { key: date, label: `${wall.getUTCDate()} ${month}` };
    case "week": {
      const week = Math.floor((wall.getTime() - periodStart(wall.getTime(), "year")) / WEEK) + 1;
      return { key: `${yearKey}-W${twoDigits(week)}`, label: `Week ${week}, ${year}` };
    }
    case "month":
      return { key: date.slice(0, -"-dd".length), label: month };
    case "quarter": {
      const quarter = Math.floor(wall.getUTCMonth() / 3) + 1;
      return { key: `${yearKey}-Q${quarter}`, label: `Q${quarter} ${year}` };
    }
    default:
      return { key: yearKey, label: interval === "decade" ? `${year}s` : String(year) };
  }
}

/** An ISO 8601 time or a leading part of one. Without an offset of its own, it is read on the zone's clocks. */
export function parseTime(text: string, zone: TimeZone): number | undefined {
  const time = parseTimeParameter(text)?.getTime();
  return time === undefined || /(Z|[ +-]\d\d:\d\d)$/.test(text) ? time : timeOfWall(time, zone);
}

const ISO_PERIODS: readonly (readonly [Interval, RegExp])[] = [
  ["year", /^\d{4}$/],
  ["month", /^\d{4}-\d\d$/],
  ["day", /^\d{4}-\d\d-\d\d$/],
  ["hour", /^\d{4}-\d\d-\d\dT\d\d(:\d\d)?(Z|[ +-]\d\d:\d\d)?$/],
];

/** The interval that the text names, and a time within that period. */
function timeWithin(text: string, zone: TimeZone): [Interval, number | undefined] {
  const [, year, week, quarter] = /^(\d{4})(?:-W(\d\d)|-Q([1-4])|(?<=0)s)$/.exec(text) ?? [];
  if (year === undefined) {
    const interval = ISO_PERIODS.find(([, pattern]) => pattern.test(text))?.[0];
    return interval ? [interval, parseTime(text, zone)] : ["day", undefined];
  }
  const newYear = startOfDay(+year, 1) ?? NaN;
  if (quarter) return ["quarter", timeOfWall(startOfDay(+year, 3 * +quarter) ?? NaN, zone)];
  if (!week) return ["decade", timeOfWall(newYear, zone)];
  // The first week is the one with 4 January, and only some years have a 53rd.
  const thursday = periodStart(newYear + 3 * DAY, "week") + (+week - 1) * WEEK + 3 * DAY;
  return ["week", periodStart(thursday, "year") === newYear ? timeOfWall(thursday, zone) : undefined];
}

/** The period that a text such as `2024-02`, `2024-W05` or `1960s` names. Undefined if there is none. */
export function parsePeriod(text: string, zone = UTC): Period | undefined {
  const [interval, time] = timeWithin(text, zone);
  if (time === undefined) return undefined;
  const from = periodStart(time, interval, zone);
  return { interval, from, to: nextPeriod(from, interval, zone) };
}
