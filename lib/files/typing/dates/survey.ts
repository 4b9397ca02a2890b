import { readZone, type Zone } from "../../cells/times.ts";
import { type DateReadings, expandCompactDate, readDate, splitTime } from "../../cells/written-dates.ts";
import { CellKind } from "../../table/text-table.ts";
import type { Cells } from "../cells.ts";
import { mostlyFit } from "../odd-values.ts";

/** A distinct date of a column, without its times. */
export interface WrittenDay {
  readonly text: string;
  readonly readings: DateReadings;
  /** The line of the first cell that has it, and how many do. */
  readonly line: number;
  count: number;
}

/** Each distinct text of a column, read as a date and a time. Its order and century are not settled yet. */
export interface DateSurvey {
  readonly days: readonly WrittenDay[];
  /** For each text, its index in `days`, or `NO_DAY`. */
  readonly dayOf: Int32Array;
  /** For each text, the milliseconds after midnight on its zone's clocks, and its index in `zones`. */
  readonly times: Int32Array;
  readonly zoneOf: Uint16Array;
  /** The first is for the texts that name no zone. */
  readonly zones: readonly { readonly name: string; readonly line: number; readonly toInstant: Zone }[];
  /** Whether any time is not midnight in UTC. */
  readonly hasTimes: boolean;
  /** The line of the first time that names no zone. */
  readonly unzonedLine?: number;
}

export const NO_DAY = -1;

/** A format's own dates come in ISO 8601, and may lie in years that no one would write. */
function readStoredDate(text: string): DateReadings {
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? [];
  if (year === undefined) return readDate(text);
  const parts = { year, month: Number(month), day: Number(day) };
  return { dmy: parts, mdy: parts, ymd: parts };
}

/**
 * Undefined if too few cells are dates, unless `isDeclared`. Only then is `20240130` a date, as it is a number too.
 */
export async function surveyDates(cells: Cells, isDeclared: true): Promise<DateSurvey>;
export async function surveyDates(cells: Cells, isDeclared: false): Promise<DateSurvey | undefined>;
export async function surveyDates(cells: Cells, isDeclared: boolean): Promise<DateSurvey | undefined> {
  const { texts, counts, lines, pacer } = cells;
  const [dayOf, times, zoneOf] = [
    new Int32Array(texts.length).fill(NO_DAY),
    new Int32Array(texts.length),
    new Uint16Array(texts.length),
  ];
  const days: WrittenDay[] = [];
  const zones = [{ name: "", line: 0, toInstant: (local: number): number => local }];
  const [dayIndexes, zoneIndexes] = [new Map<string, number>(), new Map<string, number | undefined>([["", 0]])];
  const readDay = cells.kinds & (CellKind.date | CellKind.instant) ? readStoredDate : readDate;
  let hasTimes = false;
  let unzonedLine: number | undefined;

  const dayIndex = (text: string, line: number): number => {
    const known = dayIndexes.get(text);
    if (known !== undefined) return known;
    const readings = readDay(text);
    if (Object.keys(readings).length === 0) return NO_DAY;
    dayIndexes.set(text, days.length);
    return days.push({ text, readings, line, count: 0 }) - 1;
  };
  const zoneIndex = (name: string, line: number): number | undefined => {
    if (zoneIndexes.has(name)) return zoneIndexes.get(name);
    const toInstant = readZone(name);
    zoneIndexes.set(name, toInstant && zones.push({ name, line, toInstant }) - 1);
    return zoneIndexes.get(name);
  };
  const read = (text: string, index: number): boolean => {
    const written = splitTime(isDeclared ? expandCompactDate(text) : text);
    if (!written || Number.isNaN(written.time)) return false;
    const { date, time = 0, zone: zoneName = "" } = written;
    const zone = zoneIndex(zoneName, lines[index]);
    const day = zone === undefined ? NO_DAY : dayIndex(date, lines[index]);
    if (zone === undefined || day === NO_DAY) return false;
    dayOf[index] = day;
    times[index] = time;
    zoneOf[index] = zone;
    days[day].count += counts[index];
    hasTimes ||= zones[zone].toInstant(time) !== 0;
    if (time !== 0 && zone === 0) unzonedLine ??= lines[index];
    return true;
  };
  if (isDeclared) await pacer.each(texts.length, (index) => read(texts[index], index));
  else if (!(await mostlyFit(cells, read))) return undefined;
  return { days, dayOf, times, zoneOf, zones, hasTimes, unzonedLine };
}
