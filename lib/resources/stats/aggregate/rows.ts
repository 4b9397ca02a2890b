// Shapes the rows of an aggregate once the queries have run. A row has a value for each group, null where its members
// have none, and then one for each measure.

import { compareValues } from "../../../datalog/host.ts";
import { canonicalEdn, type Edn } from "../../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../../support/errors.ts";
import type { Settings } from "../../../support/settings.ts";
import { termList } from "../../model/filter-syntax.ts";
import { type Group, MISSING, periodsBetween } from "./groups.ts";
import { emptyValue, type Measure } from "./measures.ts";

export type Row = Edn[];

export interface Columns {
  readonly groups: readonly Group[];
  readonly measures: readonly Measure[];
}

export type AggregateLimits = Pick<Settings, "MAX_BINS" | "QUERY_MAX_ROWS">;

const textOf = (value: Edn): string => (value instanceof Date ? `#${value.getTime()}` : canonicalEdn(value));
const identity = (values: readonly Edn[]): string => values.map(textOf).join(" ");

/** Puts the queries' rows side by side. Without groups there is one row, even of no members. */
export function joined(
  { groups, measures }: Columns,
  answers: readonly { measures: readonly Measure[]; rows: readonly (readonly Edn[])[] }[],
): Row[] {
  const empty = measures.map(emptyValue);
  const rows: Row[] = groups.length === 0 ? [[...empty]] : [];
  // One query gives each group once, so its rows need no looking up.
  const byGroup = answers.length > 1 || groups.length === 0 ? new Map(rows.map((row) => ["", row])) : undefined;
  for (const answer of answers) {
    const places = answer.measures.map((measure) => measures.indexOf(measure));
    for (const found of answer.rows) {
      const keys = groups.map((_, at) => (found[at] === MISSING ? null : found[at]));
      const id = byGroup ? identity(keys) : "";
      const known = byGroup?.get(id);
      const row = known ?? [...keys, ...empty];
      if (!known) rows.push(row);
      byGroup?.set(id, row);
      places.forEach((place, at) => {
        if (place >= 0) row[groups.length + place] = found[groups.length + at];
      });
    }
  }
  return rows;
}

/** Gives each series, which is each combination of the other groups, a row for every period from first to last. */
export function withoutGaps({ groups, measures }: Columns, rows: Row[], limits: AggregateLimits): Row[] {
  const empty = measures.map(emptyValue);
  return groups.reduce((before, group, column) => {
    const dated = group.interval ? before.map((row) => row[column]).filter((value) => value !== null) : [];
    if (dated.length === 0) return before;
    const [first, last] = [-1, 1].map((sign) => dated.reduce((a, b) => (sign * compareValues(b, a) > 0 ? b : a)));
    const periods = periodsBetween(group, first, last, limits.MAX_BINS);
    const series = new Map<string, { keys: Row; seen: Set<number> }>();
    for (const row of before) {
      const keys = row.slice(0, groups.length).with(column, null);
      const id = identity(keys);
      const one = series.get(id) ?? { keys, seen: new Set() };
      series.set(id, one);
      if (row[column] !== null) one.seen.add(Number(row[column]));
    }
    checkRowCount(series.size * periods.length, limits.QUERY_MAX_ROWS);
    const gaps = [...series.values()].flatMap(({ keys, seen }) =>
      periods.filter((period) => !seen.has(Number(period))).map((period) => keys.with(column, period).concat(empty)),
    );
    return before.concat(gaps);
  }, rows);
}

function checkRowCount(count: number, most: number): void {
  if (count <= most) return;
  throw new ExplorerError(`This aggregate needs ${count} rows, and the limit is ${most} (QUERY_MAX_ROWS).`, {
    code: "too-many-rows",
    hint: "Every series has a row for every period. Ask for a wider interval, or filter the series.",
  });
}

/**
 * Compares rows by `order-by`, and then by their groups. A column's name may have a colon of its own, so the direction
 * is taken from the end: `sum:amount:asc`. Null comes last in either direction.
 */
export function rowOrder({ groups, measures }: Columns, text: string | undefined): (a: Row, b: Row) => number {
  const keys = [...groups, ...measures].map(({ key }) => key);
  const terms = groups.map(({ key, interval, width }) => `${key}:${interval ?? width}`);
  const asked = termList(text).map((term) => {
    const name = term.replace(/:(asc|desc)$/, "");
    const column = Math.max(keys.indexOf(name), terms.indexOf(name));
    if (column >= 0) return { column, sign: term.endsWith(":asc") ? 1 : -1 };
    throw new ExplorerError(`The order ${JSON.stringify(term)} names no group or measure of this aggregate.`, {
      code: "invalid-order",
      hint: didYouMean(name, keys) ?? `Write one of ${keys.join(", ")}, and then :asc or :desc.`,
    });
  });
  const sorts = [...asked, ...groups.map((_, column) => ({ column, sign: 1 }))];
  return (a, b) => {
    for (const { column, sign } of sorts) {
      const [x, y] = [a[column], b[column]];
      const order = x === null || y === null ? Number(x === null) - Number(y === null) : sign * compareValues(x, y);
      if (order !== 0) return order;
    }
    return 0;
  };
}
