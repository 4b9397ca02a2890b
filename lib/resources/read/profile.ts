// What is true of a whole column. It decides how a query is written and how a number is printed, and is worked out
// once for each state of the data.

import type { AttributeIndex } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { scaleOf } from "../../support/decimals.ts";
import type { Field } from "../model/field.ts";
import { coverageOf } from "./coverage.ts";
import { countOf, lackingAll, type Selection } from "./selection.ts";

const completeFields = new WeakMap<Db, Map<string, boolean>>();
const placesByIndex = new WeakMap<AttributeIndex, number>();

/** Whether every member of the resource, selected or not, has a value. A query then needs no branch for the others. */
export function isComplete({ db, resource, limits }: Selection, field: Field): boolean {
  const coverage = (field.via ?? field.path ?? field.targetKey) ? undefined : coverageOf(db, resource, field.attribute);
  if (coverage) return coverage.isComplete;
  const known = completeFields.get(db) ?? new Map<string, boolean>();
  completeFields.set(db, known);
  const key = `${resource.name} ${field.name}`;
  const complete = known.get(key) ?? countOf(lackingAll({ db, resource, limits, filters: [] }, [field])) === 0;
  known.set(key, complete);
  return complete;
}

/** The most decimal places among a field's values: 2 for 102.9, 129.24 and 612. Undefined if some have over 15. */
export function placesOf(db: Db, { attribute }: Field): number | undefined {
  const index = db.index(attribute);
  if (!index) return 0;
  const places = placesByIndex.get(index) ?? countPlaces(db, index);
  placesByIndex.set(index, places);
  return places === Infinity ? undefined : places;
}

function countPlaces(db: Db, index: AttributeIndex): number {
  const { values } = index.scan();
  let scale = 1;
  for (let row = 0; row < values.length && scale < Infinity; row++) {
    const value = db.values.decode(values[row]);
    if (typeof value === "number" && Number.isFinite(value)) scale = scaleOf(value, scale);
  }
  return Math.round(Math.log10(scale));
}
