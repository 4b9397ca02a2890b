import type { QueryFunction } from "../types.ts";
import { asNumber, asString, wrongType } from "./arguments.ts";
import { binary, type FunctionTable, unary } from "./define.ts";
import { Keyword, Uuid } from "../../../edn/index.ts";
import { parseInstant } from "../../../support/dates.ts";

function asInstant(value: unknown): Date {
  if (value instanceof Date) return value;
  throw wrongType(value, "an instant", "inst?");
}

const part = (doc: string, read: (instant: Date) => number): QueryFunction =>
  unary(doc, (value) => read(asInstant(value)));

function toInstant(value: unknown): Date | undefined {
  if (value instanceof Date) return value;
  if (typeof value === "string") return parseInstant(value);
  const instant = new Date(asNumber(value));
  return Number.isNaN(instant.getTime()) ? undefined : instant;
}

/** Truncating to a unit replaces the end of the instant's ISO 8601 text with this. */
const TRUNCATED_ENDINGS = new Map([
  ["year", "-01-01T00:00:00.000Z"],
  ["month", "-01T00:00:00.000Z"],
  ["day", "T00:00:00.000Z"],
  ["hour", ":00:00.000Z"],
  ["minute", ":00.000Z"],
  ["second", ".000Z"],
]);

function truncate(unit: unknown, value: unknown): Date {
  const zeros = unit instanceof Keyword ? TRUNCATED_ENDINGS.get(unit.text) : undefined;
  if (!zeros) throw wrongType(unit, `one of :${[...TRUNCATED_ENDINGS.keys()].join(" :")}`);
  return new Date(asInstant(value).toISOString().slice(0, -zeros.length) + zeros);
}

export const INSTANTS: FunctionTable = {
  inst: unary("The instant of an ISO 8601 string or of milliseconds since 1970, or nil.", toInstant),
  "inst-ms": part("An instant's milliseconds since 1970.", (instant) => instant.getTime()),
  year: part("An instant's year, in UTC as are all its parts.", (instant) => instant.getUTCFullYear()),
  month: part("An instant's month, from 1.", (instant) => instant.getUTCMonth() + 1),
  day: part("An instant's day of the month, from 1.", (instant) => instant.getUTCDate()),
  "day-of-week": part("An instant's weekday: 1 is Monday and 7 Sunday.", (instant) => instant.getUTCDay() || 7),
  hour: part("An instant's hour.", (instant) => instant.getUTCHours()),
  minute: part("An instant's minute.", (instant) => instant.getUTCMinutes()),
  "date-trunc": binary("The start of an instant's :year, :month, :day, :hour, :minute or :second.", truncate),
  uuid: unary("The UUID that a string spells, or nil.", (text) => Uuid.parse(asString(text))),
  "parse-uuid": unary("The same as uuid.", (text) => Uuid.parse(asString(text))),
};
