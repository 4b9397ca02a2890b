// A pin keeps a chart on a resource's page. Pins are ordinary facts, so they have history and a past page has its own.

import { createHash } from "node:crypto";
import { datoms, type Db } from "../../datalog/index.ts";
import { entityWith, factsOfEntity } from "../../datalog/lookups.ts";
import { identity, one } from "../../datalog/schema/shorthands.ts";
import { type Edn, kw } from "../../edn/index.ts";

export interface Pin {
  readonly id: string;
  readonly title: string;
  readonly parameters: string;
}

const SCHEMA = [
  identity("chart.pin/id", "Names a pinned chart. It follows from the resource and the parameters."),
  one("chart.pin/resource", "string", "The resource whose page shows the chart."),
  one("chart.pin/title", "string", "A pinned chart's title."),
  one("chart.pin/parameters", "string", "The query string of the chart builder that draws the chart."),
];

/** The same chart gets the same id, so that pinning it twice pins it once. */
export const pinId = (resource: string, parameters: string): string =>
  createHash("sha256").update(`${resource}?${parameters}`).digest("hex").slice(0, 12);

/** In the order in which they were first pinned. */
export function listPins(db: Db, resource: string): Pin[] {
  return datoms(db, "avet", kw("chart.pin/resource"), resource).flatMap(({ e }) => {
    const { "chart.pin/id": id, "chart.pin/title": title, "chart.pin/parameters": parameters } = factsOfEntity(db, e);
    // Any transaction can write these attributes, and may have left some out.
    const isWhole = typeof id === "string" && typeof title === "string" && typeof parameters === "string";
    return isWhole ? [{ id, title, parameters }] : [];
  });
}

/** The transactions that add a pin, or retitle it. */
export function pinning(db: Db, resource: string, { id, title, parameters }: Pin): Edn[][] {
  const facts = {
    "chart.pin/id": id,
    "chart.pin/resource": resource,
    "chart.pin/title": title,
    "chart.pin/parameters": parameters,
  };
  return entityWith(db, "db/ident", kw("chart.pin/id")) === undefined ? [SCHEMA, [facts]] : [[facts]];
}

/** The transaction that removes the pins. */
export const unpinning = (pins: readonly Pin[]): Edn[] =>
  pins.map(({ id }) => [kw("db/retractEntity"), [kw("chart.pin/id"), id]]);
