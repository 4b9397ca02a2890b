import type { QueryFunction } from "../types.ts";
import { asNumber, asString, wrongType } from "./arguments.ts";
import { type FunctionTable, unary } from "./define.ts";
import { Uuid } from "../../../edn/index.ts";
import { parseInstant } from "../../../support/dates.ts";

export function asInstant(value: unknown): Date {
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

export const INSTANTS: FunctionTable = {
  inst: unary("The instant of an ISO 8601 string or of milliseconds since 1970, or nil.", toInstant),
  "inst-ms": part("An instant's milliseconds since 1970.", (instant) => instant.getTime()),
  year: {
    stepwiseIn: 0,
    ...part("An instant's year, in UTC as are all its parts.", (instant) => instant.getUTCFullYear()),
  },
  month: part("An instant's month, from 1.", (instant) => instant.getUTCMonth() + 1),
  day: part("An instant's day of the month, from 1.", (instant) => instant.getUTCDate()),
  "day-of-week": part("An instant's weekday: 1 is Monday and 7 Sunday.", (instant) => instant.getUTCDay() || 7),
  hour: part("An instant's hour.", (instant) => instant.getUTCHours()),
  minute: part("An instant's minute.", (instant) => instant.getUTCMinutes()),
  uuid: unary("The UUID that a string spells, or nil.", (text) => Uuid.parse(asString(text))),
  "parse-uuid": unary("The same as uuid.", (text) => Uuid.parse(asString(text))),
};
