import { entityRef } from "../../../datalog/host.ts";
import { datoms, type Db } from "../../../datalog/index.ts";
import { entityWith, factsOfEntity } from "../../../datalog/lookups.ts";
import { type Edn, type EdnRecord, kw } from "../../../edn/index.ts";
import { nameOf, recordsOf, REFERENCES } from "./facts.ts";
import type { CharactersByName } from "./merge.ts";

/**
 * The entities to upsert: a hero for each merged name, and a publisher or person for each new name that they refer to.
 */
export function namedEntities(db: Db, merged: CharactersByName): EdnRecord[] {
  const kinds = new Map(Array.from(merged.keys(), (name) => [name, "hero"]));
  const records = [...merged.values()].flat().flatMap(({ facts }) => [facts, ...recordsOf(facts.relatives)]);
  for (const [attribute, kind] of REFERENCES) {
    for (const name of records.flatMap((facts) => recordsOf(facts[attribute])).map(nameOf)) {
      if (name !== undefined && !kinds.has(name) && entityWith(db, "name", name) === undefined) kinds.set(name, kind);
    }
  }
  return Array.from(kinds, ([name, kind]) => ({ name, kind: kw(kind) }));
}

/** Retracts each person or publisher that has no facts but a name, if the load removed the last reference to it. */
export function retractUnreferenced(before: Db, after: Db): Edn[] {
  const targets = (db: Db): Set<Edn> =>
    new Set([...REFERENCES.keys()].flatMap((attribute) => [...datoms(db, "aevt", kw(attribute))].map(({ v }) => v)));
  const listed = targets(after);
  const isOnlyAName = ({ kind, ...rest }: EdnRecord): boolean =>
    kind !== kw("hero") && Object.keys(rest).every((attribute) => attribute === "name" || attribute === "xt/id");
  return [...targets(before)]
    .filter((entity) => !listed.has(entity) && isOnlyAName(factsOfEntity(after, entity)))
    .map((entity) => [kw("db/retractEntity"), entityRef(entity)]);
}
