import { documentOf } from "./host.ts";
import { datoms, type Db } from "./index.ts";
import { type Edn, type EdnRecord, isSet, isVector, kw } from "../edn/index.ts";

/** The entity with this value of a unique attribute. */
export const entityWith = (db: Db, attribute: string, value: Edn): Edn | undefined =>
  datoms(db, "avet", kw(attribute), value).at(0)?.e;

/** An entity's facts, by attribute; none if there is no such entity. */
export const factsOfEntity = (db: Db, entity: Edn | undefined): EdnRecord =>
  (entity === undefined ? undefined : documentOf(db, entity)) ?? {};

/** An attribute's values in a document as an array, whether it has none, one or many. */
export function asValueList(fact: Edn | undefined): readonly Edn[] {
  if (fact === undefined) return [];
  return isSet(fact) ? [...fact] : isVector(fact) ? fact : [fact];
}
