import { range } from "d3-array";
import { type Edn, kw, type Sym, sym } from "../../../edn/index.ts";
import { checkBinCount, type Interval, INTERVALS, periodName, timeBins } from "../../../stats/index.ts";
import { didYouMean, ExplorerError } from "../../../support/errors.ts";
import { parseNumber } from "../../../support/numbers.ts";
import type { TimeZone } from "../../../support/time-zones.ts";
import { MOST_GROUPS, splitTerm } from "../../model/aggregate-syntax.ts";
import { comparable, fieldNamed, type Resource } from "../../model/catalog.ts";
import { type Field, isNumeric, isTemporal } from "../../model/field.ts";
import { termList } from "../../model/filter-syntax.ts";
import { valueText, zoneOf } from "../../model/values.ts";
import { call, lacking, MEMBER, valueClauses, type Variables } from "../../read/clauses.ts";
import { isComplete } from "../../read/profile.ts";
import type { Selection } from "../../read/selection.ts";
import { bucketCall, intervalFault } from "../buckets.ts";

/** What a query binds for a member without a value, since a variable cannot be nil. */
export const MISSING = kw("value/missing");

/** One term of `group-by`. */
export interface Group {
  /** Its name in the answer's items. */
  readonly key: string;
  readonly field: Field;
  /** Gives the year of a member that lacks `field`, as a hero's debut month stands in for the debut year. */
  readonly fallback?: Field;
  readonly interval?: Interval;
  readonly width?: number;
  readonly zone: TimeZone;
}

export const invalidAggregate = (message: string, hint?: string): ExplorerError =>
  new ExplorerError(message, { code: "invalid-aggregate", hint });

export function parseGroups(resource: Resource, text: string | undefined, zone: TimeZone): Group[] {
  const groups = termList(text).map((term) => parseGroup(resource, term, zone));
  if (groups.length > MOST_GROUPS) throw invalidAggregate(`An aggregate has at most ${MOST_GROUPS} groups.`);
  const twice = groups.find(({ key }, at) => groups.findIndex((other) => other.key === key) < at);
  if (twice) throw invalidAggregate(`The field ${twice.key} is in group-by twice.`, "Keep its narrowest interval.");
  return groups;
}

function parseGroup(resource: Resource, term: string, given: TimeZone): Group {
  const [name, step] = splitTerm(term.replace(/^:/, ""));
  const field = comparable(fieldNamed(resource, name));
  const group = { key: name, field, zone: zoneOf(field, given) };
  if (step === undefined) return group;
  const interval = INTERVALS.find((candidate) => candidate === step);
  if (interval) {
    const fault = intervalFault(field, interval);
    if (fault) throw invalidAggregate(`The values of ${name} cannot be grouped by ${interval}.`, fault);
    if (field.yearField === undefined || (interval !== "year" && interval !== "decade")) return { ...group, interval };
    return { ...group, interval, field: fieldNamed(resource, field.yearField), fallback: field };
  }
  const width = parseNumber(step);
  if (isNumeric(field) && width !== undefined && width > 0) return { ...group, width };
  throw invalidAggregate(
    `The values of ${name} cannot be grouped by ${JSON.stringify(step)}.`,
    isTemporal(field)
      ? (didYouMean(step, INTERVALS) ?? `The intervals are ${INTERVALS.join(", ")}.`)
      : `Write ${name}${isNumeric(field) ? `, or ${name}:10 for bins that are 10 wide` : " alone"}.`,
  );
}

/** Clauses that bind `value` to each of the member's groups, or to `MISSING`. */
export function groupClauses(selection: Selection, group: Group, value: Sym, variables: Variables): Edn[] {
  const { field, fallback, interval, width } = group;
  const bucketed = (read: (raw: Sym) => Edn[]): Edn[] => {
    if (width === undefined && (interval === undefined || (interval === "year" && isNumeric(field))))
      return read(value);
    const raw = variables.fresh(`exact-${field.name}`);
    return [...read(raw), [bucketCall(field, raw, group), value]];
  };
  const present = bucketed((raw) => valueClauses(field, raw, variables));
  if (isComplete(selection, field)) return present;
  if (present.length === 1 && !field.many && !fallback) {
    return [[call("get-else", sym("$"), MEMBER, kw(field.attribute), MISSING), value]];
  }
  const absent = [lacking(field, variables)];
  const branches = [present];
  if (fallback) {
    const instant = variables.fresh(fallback.name);
    const year = (raw: Sym): Edn[] => [...valueClauses(fallback, instant, variables), [call("year", instant), raw]];
    branches.push([...absent, ...bucketed(year)]);
    absent.push(lacking(fallback, variables));
  }
  branches.push([...absent, [call("ground", MISSING), value]]);
  return [call("or-join", [MEMBER, value], ...branches.map((clauses) => call("and", ...clauses)))];
}

/** Every period from the first to the last, as the query would give them. */
export function periodsBetween({ interval, zone }: Group, first: Edn, last: Edn, maxBins: number): Edn[] {
  if (interval && first instanceof Date && last instanceof Date) {
    return timeBins(first.getTime(), last.getTime(), interval, maxBins, zone).map(({ from = 0 }) => new Date(from));
  }
  const step = interval === "decade" ? 10 : 1;
  checkBinCount((Number(last) - Number(first)) / step + 1, maxBins);
  return range(Number(first), Number(last) + step, step);
}

/** A group's value as clients see it: a period's key, a date without a time of day, or else the value itself. */
export function groupValue({ field, interval, zone }: Group, value: Edn): Edn {
  if (interval && typeof value === "number") return String(value);
  if (!(value instanceof Date)) return value;
  if (interval) return periodName(value.getTime(), interval, zone).key;
  return field.type === "instant" ? value : valueText(field, value);
}
