import { datoms, type Db } from "../../../datalog/index.ts";
import { type Edn, type EdnRecord, kw } from "../../../edn/index.ts";
import { entityWith, factsOfEntity } from "../../../datalog/lookups.ts";
import { nameOf, recordsOf, REFERENCES } from "./facts.ts";
import type { Cast } from "./merge.ts";

/** Makes a hero of each name in the cast, and a publisher or a person of each new name that they refer to. */
export function namedEntities(db: Db, cast: Cast): EdnRecord[] {
  const kinds = new Map(Array.from(cast.keys(), (name) => [name, "hero"]));
  const records = [...cast.values()].flat().flatMap(({ facts }) => [facts, ...recordsOf(facts.relatives)]);
  for (const [attribute, kind] of REFERENCES) {
    for (const name of records.flatMap((facts) => recordsOf(facts[attribute])).map(nameOf)) {
      if (name !== undefined && !kinds.has(name) && entityWith(db, "name", name) === undefined) kinds.set(name, kind);
    }
  }
  return Array.from(kinds, ([name, kind]) => ({ name, kind: kw(kind) }));
}

/** Retracts the people and publishers that were only a name in some list, and are in none any longer. */
export function forgetUnlisted(before: Db, after: Db): Edn[] {
  const targets = (db: Db): Set<Edn> =>
    new Set([...REFERENCES.keys()].flatMap((attribute) => [...datoms(db, "aevt", kw(attribute))].map(({ v }) => v)));
  const listed = targets(after);
  const isOnlyAName = ({ kind, ...rest }: EdnRecord): boolean =>
    kind !== kw("hero") && Object.keys(rest).every((attribute) => attribute === "name" || attribute === "xt/id");
  return [...targets(before)]
    .filter((entity) => !listed.has(entity) && isOnlyAName(factsOfEntity(after, entity)))
    .map((entity) => [kw("db/retractEntity"), entity]);
}
