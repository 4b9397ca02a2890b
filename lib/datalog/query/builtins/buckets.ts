// Functions that put a value into a bucket, for grouping.

import { Keyword } from "../../../edn/index.ts";
import { periodStart, TIME_UNITS, type TimeUnit } from "../../../support/calendar.ts";
import { floorTo } from "../../../support/decimals.ts";
import { findTimeZone, type TimeZone } from "../../../support/time-zones.ts";
import { asNumber, asString, wrongType } from "./arguments.ts";
import { binary, define, type FunctionTable } from "./define.ts";
import { asInstant } from "./instants.ts";

function asUnit(value: unknown): TimeUnit {
  const unit = value instanceof Keyword && TIME_UNITS.find((name) => name === value.text);
  if (unit) return unit;
  throw wrongType(value, `one of :${TIME_UNITS.toReversed().join(" :")}`);
}

function asTimeZone(value: unknown): TimeZone {
  const zone = findTimeZone(asString(value));
  if (zone) return zone;
  throw wrongType(value, 'a time zone such as "Europe/Oslo"');
}

function truncate([unit, instant, zone = "UTC"]: readonly unknown[]): Date | null {
  const start = new Date(periodStart(asInstant(instant).getTime(), asUnit(unit), asTimeZone(zone)));
  return Number.isNaN(start.getTime()) ? null : start;
}

function floorToStep(value: unknown, step: unknown): number {
  if (asNumber(step) > 0 && asNumber(step) < Infinity) return floorTo(asNumber(value), asNumber(step));
  throw wrongType(step, "a number above zero");
}

export const BUCKETS = {
  "date-trunc": {
    stepwiseIn: 1,
    ...define(
      2,
      3,
      "The start of an instant's :decade, :year, :quarter, :month, ISO :week, :day, :hour, :minute or :second, in UTC or a named time zone.",
      truncate,
    ),
  },
  "floor-to": {
    stepwiseIn: 0,
    ...binary("(floor-to 0.57 0.05): the number rounded down to a multiple of a step.", floorToStep),
  },
} satisfies FunctionTable;
