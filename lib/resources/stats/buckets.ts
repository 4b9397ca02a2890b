import { type Edn, kw } from "../../edn/index.ts";
import type { Interval } from "../../stats/index.ts";
import { type TimeZone, UTC } from "../../support/time-zones.ts";
import { type Field, isTemporal, mayHoldYears } from "../model/field.ts";
import { call } from "../read/clauses.ts";

/** How a query gathers a field's values: into periods of time, or into bins of numbers of one width. */
export interface Buckets {
  readonly interval?: Interval;
  readonly width?: number;
  readonly zone: TimeZone;
}

/** The call that gives the start of a value's bucket. */
export function bucketCall(field: Field, value: Edn, { interval, width, zone }: Buckets): Edn {
  if (!interval || !isTemporal(field)) return call("floor-to", value, width ?? (interval === "decade" ? 10 : 1));
  return call("date-trunc", kw(interval), value, ...(zone === UTC ? [] : [zone.name]));
}

/** A hint if the field's values cannot be gathered by this interval. */
export function intervalFault(field: Field, interval: Interval): string | undefined {
  if (isTemporal(field)) return undefined;
  if (!mayHoldYears(field)) return "Leave the interval out.";
  if (interval === "year" || interval === "decade") return undefined;
  return field.type === "year" ? "Use the interval year or decade." : "Leave the interval out.";
}
