import { sum } from "d3-array";
import { startOfDay } from "../../../support/dates.ts";
import { isDayNumber } from "../../cells/day-numbers.ts";
import { isPlaceholder } from "../../cells/placeholders.ts";
import { SHARED_ABBREVIATIONS } from "../../cells/times.ts";
import { type DateParts, expandCompactDate, isWrittenDate } from "../../cells/written-dates.ts";
import { CellKind } from "../../table/text-table.ts";
import type { Cells } from "../cells.ts";
import { type CenturyHints, settleCentury } from "./centuries.ts";
import { AMOUNT_NAME, DATE_NAME, LABEL_NAME, MONTH_NAME, SEASON_NAME } from "../column-names.ts";
import { type OrderHints, settleOrder } from "./order.ts";
import { type DateSurvey, NO_DAY } from "./survey.ts";
import { mostlyFit } from "../odd-values.ts";
import type { Assumption, ColumnParser } from "../types.ts";

export type DateType = "date" | "month" | "instant";

export interface DateHints {
  readonly order: OrderHints;
  readonly century: CenturyHints;
}

export interface DateParser extends ColumnParser {
  /** Whether the type holds all that the cells say. A month would drop a day, and a date a time. */
  readonly isExact: boolean;
}

/** Reads a column as times of `declared`, or of whichever type holds them. */
export async function dateParser(
  cells: Cells,
  survey: DateSurvey,
  hints: DateHints,
  declared?: DateType,
): Promise<DateParser> {
  const { days, dayOf, times, zoneOf, zones, hasTimes } = survey;
  const { order, question: orderQuestion, assumption } = await settleOrder(days, hints.order);
  const parts = days.map(({ readings }) => readings[order]);
  const { yearOf, question } = await settleCentury(cells, survey, parts, hints.century);
  const months = sum(days, ({ count }, day) => (parts[day] && parts[day].day === undefined ? count : 0));
  const isInstant = hasTimes || (cells.kinds & CellKind.instant) !== 0;
  const type = declared ?? (isInstant ? "instant" : months > sum(days, ({ count }) => count) / 2 ? "month" : "date");

  const midnightOf = (date: DateParts, row: number): number | undefined => {
    const year = yearOf(date, row);
    // `May 2024` is not read as a date, and `3 May 2024` is read as a month only if the column's type was set to month.
    const fits = type === "month" ? date.day === undefined || declared : date.day !== undefined;
    return fits && year !== undefined ? startOfDay(year, date.month, type === "month" ? 1 : date.day) : undefined;
  };
  const midnights = parts.map((date) => (date?.year.length === 4 ? midnightOf(date, 0) : undefined));
  const read = (index: number, row: number): number | undefined => {
    const date = dayOf[index] === NO_DAY ? undefined : parts[dayOf[index]];
    const midnight = date && (midnights[dayOf[index]] ?? midnightOf(date, row));
    if (midnight === undefined || type !== "instant") return midnight;
    return zones[zoneOf[index]].toInstant(midnight + times[index]);
  };
  const isExact =
    type === "instant" || (!hasTimes && (type === "date" || parts.every((date) => (date?.day ?? 1) === 1)));
  const assumptions = [...(assumption ? [assumption] : []), ...(type === "instant" ? zoneAssumptions(survey) : [])];
  return { type, read, question: orderQuestion ?? question, assumptions, isExact };
}

function zoneAssumptions({ unzonedLine, zones }: DateSurvey): Assumption[] {
  const shared = zones.flatMap(({ name, line }) => {
    const meaning = SHARED_ABBREVIATIONS[name.toUpperCase()] as string | undefined;
    return meaning ? [{ line, reason: `The zone's abbreviation is read as ${meaning}.` }] : [];
  });
  return unzonedLine === undefined
    ? shared
    : [{ line: unzonedLine, reason: "A time without a zone is read as UTC." }, ...shared];
}

/** Whether the cells are spans of two years. `2008-09` alone is a month, but not beside `2009-10`. */
export async function areSeasons(cells: Cells, field: string): Promise<boolean> {
  const isSeason = (text: string): boolean => {
    const [, first, second] = /^([12]\d{3})[-/](\d\d)$/.exec(text) ?? [];
    return first !== undefined && (Number(first) + 1) % 100 === Number(second);
  };
  const isNamed = SEASON_NAME.test(field) && !MONTH_NAME.test(field);
  return (await mostlyFit(cells, isSeason)) && (isNamed || cells.texts.filter(isSeason).length > 1);
}

/**
 * Whether numbers such as `20240130` are dates. All must be, and either the column's name says so, or they span more
 * than one month and its name says nothing else. `202401` is a month, and `45321` a day, only by the name.
 */
export async function areCompactDates({ texts, pacer }: Cells, field: string): Promise<boolean> {
  const months = new Set<string>();
  const areDates = await pacer.every(texts, (text) => {
    if (isPlaceholder(text)) return true;
    months.add(text.slice(0, 6));
    if (isDayNumber(text)) return /(?:^|-)(?:date|datum|fecha)$/.test(field);
    const usual = expandCompactDate(text);
    return usual !== text && isWrittenDate(usual) && (text.length > 6 || MONTH_NAME.test(field));
  });
  if (!areDates || months.size === 0) return false;
  if (DATE_NAME.test(field) || MONTH_NAME.test(field)) return true;
  return months.size > 1 && !LABEL_NAME.test(field) && !AMOUNT_NAME.test(field) && !field.endsWith("id");
}
