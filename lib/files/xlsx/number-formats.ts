// A workbook stores dates, times and percentages as plain numbers. Only the cell's number format tells them apart.
//
//   45306.5     yyyy-mm-dd hh:mm     2024-01-15T12:00:00
//   0.125       0.0%                 12.5%
//   123         00000                00123, as text

import { format as formatNumber, getFormatDateInfo, getFormatInfo } from "numfmt";
import { DAY_MS, MISSING_LEAP_DAY, UNIX_EPOCH } from "../cells/day-numbers.ts";
import { CellKind } from "../table/text-table.ts";

export type NumberReader = (value: number) => readonly [text: string, kind: number];

/** The built-in formats that a file names only by number, as far as they are not plain numbers. */
const BUILT_IN = new Map<number, string>([
  ...[9, 10].map((id) => [id, "0%"] as const),
  ...[14, 15, 16, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58].map(
    (id) => [id, "yyyy-mm-dd"] as const,
  ),
  ...[18, 20, 32].map((id) => [id, "h:mm"] as const),
  ...[19, 21, 33, 45, 47].map((id) => [id, "h:mm:ss"] as const),
  [17, "mmm-yy"],
  [22, "yyyy-mm-dd h:mm"],
  [46, "[h]:mm:ss"],
]);

export const builtInFormat = (id: number): string => BUILT_IN.get(id) ?? "General";

const LAST_SERIAL = 2_958_466;

export const plainNumber: NumberReader = (value) => [String(value), CellKind.number];

export function numberReader(pattern: string, epoch: 1900 | 1904): NumberReader {
  if (/^0{2,}(?:[-\\ "]+0+)*$/.test(pattern)) {
    return (value) =>
      Number.isInteger(value) && value >= 0 ? [formatNumber(pattern, value), CellKind.text] : plainNumber(value);
  }
  const { isDate, isPercent } = getFormatInfo(pattern);
  if (isDate) return dateReader(pattern, epoch);
  if (isPercent) return (value) => [`${Number((value * 100).toPrecision(15))}%`, CellKind.number];
  // In `[$€-407]` the first sign only opens the brackets.
  const currency = /\p{Sc}/u.exec(pattern.replaceAll("[$", "[").replace(/_./g, ""))?.[0];
  if (currency === undefined) return plainNumber;
  return (value) => (String(value).includes("e") ? plainNumber(value) : [`${value} ${currency}`, CellKind.number]);
}

function dateReader(pattern: string, epoch: 1900 | 1904): NumberReader {
  const { year, month, day, seconds } = getFormatDateInfo(pattern);
  if (!year && !month && !day) {
    return (value) => {
      const total = Math.round((Math.abs(value) * DAY_MS) / 1000);
      const parts = [
        Math.floor(total / 3600),
        Math.floor(total / 60) % 60,
        ...(seconds || total % 60 ? [total % 60] : []),
      ];
      return [(value < 0 ? "-" : "") + parts.map((part) => String(part).padStart(2, "0")).join(":"), CellKind.text];
    };
  }
  return (value) => {
    const hasLeapDay = epoch === 1900 && value >= 0 && value < MISSING_LEAP_DAY + 1;
    if (hasLeapDay && value >= MISSING_LEAP_DAY) return ["1900-02-29", 0];
    if (Math.abs(value) >= LAST_SERIAL) return plainNumber(value);
    const iso = new Date(Math.round((value + Number(hasLeapDay) - UNIX_EPOCH[epoch]) * DAY_MS)).toISOString();
    const date = iso.replace(/(T00:00:00)?\.000Z$|Z$/, "");
    return [!day && date.length === 10 && date.endsWith("-01") ? date.slice(0, 7) : date, CellKind.date];
  };
}
