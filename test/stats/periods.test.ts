import { utcDay, utcHour, utcMonday, utcMonth, utcYear } from "d3-time";
import fc from "fast-check";
import { expect, it } from "vitest";
import { INTERVALS, parsePeriod, timeBins } from "../../lib/stats/index.ts";
import { periodStart } from "../../lib/support/calendar.ts";
import { findTimeZone } from "../../lib/support/time-zones.ts";

const HOUR = 3_600_000;

it("starts periods where D3 does, in any century", () => {
  const peers = {
    hour: utcHour,
    day: utcDay,
    week: utcMonday,
    month: utcMonth,
    quarter: utcMonth.every(3)!,
    year: utcYear,
  };
  const agrees = fc.property(fc.integer({ min: -4e6, max: 4e6 }), fc.constantFrom(0, -1, 5 * HOUR), (day, rest) => {
    const time = day * 24 * HOUR + rest;
    for (const [unit, peer] of Object.entries(peers)) {
      expect(periodStart(time, unit as keyof typeof peers)).toBe(peer.floor(new Date(time)).getTime());
    }
  });
  fc.assert(agrees, { seed: 1582, numRuns: 1000 });
});

const lengths = (zone: string, interval: "hour" | "day", from: string, to: string) =>
  timeBins(Date.parse(from), Date.parse(to), interval, 100, findTimeZone(zone)).map(
    (bin) => `${bin.key} ${(bin.to! - bin.from!) / HOUR}`,
  );

it("gives an hour that happens twice two periods, and a skipped one none", () => {
  expect(lengths("Europe/Oslo", "hour", "2024-10-27T00:00Z", "2024-10-27T01:00Z")).toEqual([
    "2024-10-27T02:00+02:00 1",
    "2024-10-27T02:00+01:00 1",
  ]);
  expect(lengths("Australia/Lord_Howe", "hour", "2024-10-05T15:00Z", "2024-10-05T15:45Z")).toEqual([
    "2024-10-06T01:00+10:30 1",
    "2024-10-06T02:30+11:00 0.5",
  ]);
});

it("knows days without a midnight, and a day that never was", () => {
  expect(lengths("America/Sao_Paulo", "day", "2018-11-03T12:00Z", "2018-11-04T12:00Z")).toEqual([
    "2018-11-03 24",
    "2018-11-04 23",
  ]);
  expect(lengths("Pacific/Apia", "day", "2011-12-30T00:00Z", "2011-12-30T12:00Z")).toEqual([
    "2011-12-29 24",
    "2011-12-31 24",
  ]);
});

it.each([
  ["America/Havana", "2023-11-05"],
  ["Pacific/Chatham", "2024-04-06"],
  ["Australia/Lord_Howe", "2024-04-06"],
  ["Europe/Oslo", "2020-12-31"],
])("reads back each name in %s around %s", (name, day) => {
  const zone = findTimeZone(name);
  for (const interval of INTERVALS) {
    for (const { key, label, from, to } of timeBins(
      Date.parse(day) - 30 * HOUR,
      Date.parse(day) + 30 * HOUR,
      interval,
      100,
      zone,
    )) {
      expect(parsePeriod(interval === "decade" ? label : key, zone), key).toEqual({ interval, from, to });
    }
  }
});
