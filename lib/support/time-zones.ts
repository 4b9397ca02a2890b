// The offsets of IANA time zones, from the runtime's own tables. All times are milliseconds since 1970. A "wall time"
// is what a clock in the zone shows, counted as if it were UTC: 11:00Z on a winter's day is the wall time 12:00 in Oslo.

export const DAY = 86_400_000;
const LATEST_TIME = 8.64e15;
const MOST_CACHED_DAYS = 50_000;
const MOST_CACHED_ZONES = 32;

export interface TimeZone {
  readonly name: string;
  /** What to add to a time to get its wall time. */
  readonly offsetAt: (time: number) => number;
}

export const UTC: TimeZone = { name: "UTC", offsetAt: () => 0 };

/** The offsets within one UTC day. No zone has changed its clocks twice in a day. */
interface DayOffsets {
  readonly before: number;
  readonly after: number;
  readonly change: number;
}

/** The first time after `from`, and no later than `to`, whose offset is not that of `from`. There must be one. */
export function offsetChange(offsetAt: (time: number) => number, from: number, to: number): number {
  const offset = offsetAt(from);
  while (to - from > 1) {
    const middle = from + Math.floor((to - from) / 2);
    if (offsetAt(middle) === offset) from = middle;
    else to = middle;
  }
  return to;
}

function zoneOf(name: string, format: Intl.DateTimeFormat): TimeZone {
  const askIntl = (time: number): number => {
    const text = format.format(Math.max(-LATEST_TIME, Math.min(time, LATEST_TIME)));
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+\-−])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    return (sign === "+" ? 1000 : -1000) * (3600 * +hours + 60 * +minutes + +seconds) + 0;
  };
  // Intl takes microseconds for each answer, which is too slow for every row of a table.
  const days = new Map<number, DayOffsets>();
  const learn = (day: number): DayOffsets => {
    const [start, end] = [day * DAY, (day + 1) * DAY];
    const [before, after] = [askIntl(start), askIntl(end)];
    const offsets = { before, after, change: before === after ? end : offsetChange(askIntl, start, end) };
    if (days.size === MOST_CACHED_DAYS) days.clear();
    days.set(day, offsets);
    return offsets;
  };
  return {
    name,
    offsetAt(time) {
      const day = Math.floor(time / DAY);
      const { before, after, change } = days.get(day) ?? learn(day);
      return time < change ? before : after;
    },
  };
}

const zones = new Map<string, TimeZone>();

/** The zone with a name such as `Europe/Oslo`. Undefined if there is none. */
export function findTimeZone(name: string): TimeZone | undefined {
  const known = zones.get(name);
  if (known) return known;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  const zone = format.resolvedOptions().timeZone === UTC.name ? UTC : zoneOf(name, format);
  if (zones.size === MOST_CACHED_ZONES) zones.clear();
  zones.set(name, zone);
  return zone;
}

/**
 * The first time at which the zone's clocks show `wall` or later. Of a wall time that happens twice, that is the first.
 * Of one that is skipped, it is the moment when the clocks jump.
 */
export function timeOfWall(wall: number, zone: TimeZone): number {
  const [before, after] = [zone.offsetAt(wall - DAY), zone.offsetAt(wall + DAY)];
  if (zone.offsetAt(wall - before) === before) return wall - before;
  if (zone.offsetAt(wall - after) === after) return wall - after;
  return offsetChange(zone.offsetAt, wall - after, wall - before);
}
