import { datoms, type Db } from "../../../datalog/index.ts";
import { entityWith, factsOfEntity, asValueList } from "../../../datalog/lookups.ts";
import { type Edn, type EdnRecord, isSet, kw } from "../../../edn/index.ts";
import { PARTS } from "../parts.ts";
import { COLUMNS } from "./columns.ts";
import { nameOf, recordsOf, REFERENCES, textsOf } from "./facts.ts";
import type { MergedCharacter } from "./merge.ts";
import type { Facts } from "./types.ts";

/** The attributes that hero files can set. A load never changes any other. */
export const LOADED_ATTRIBUTES: readonly string[] = [
  ...new Set([...COLUMNS.values()].flatMap(({ attributes }) => attributes)),
  "powers",
];

export function storedCharacters(db: Db, name: string): MergedCharacter[] {
  const entity = entityWith(db, "name", name);
  if (entity === undefined) return [];
  return [entity, ...asValueList(factsOfEntity(db, entity).namesakes)].map((id) => ({
    entity: id,
    facts: readFacts(db, id, LOADED_ATTRIBUTES),
    sources: new Map(),
    isInLoad: false,
  }));
}

/** An entity's facts in the shape that rows give them. */
function readFacts(db: Db, entity: Edn | undefined, attributes: readonly string[]): Facts {
  const document = factsOfEntity(db, entity);
  const facts: Facts = {};
  for (const attribute of attributes) {
    const stored = document[attribute];
    if (stored === undefined) continue;
    const part = PARTS.get(attribute);
    const read = (value: Edn): Edn =>
      part ? readFacts(db, value, part.attributes) : REFERENCES.has(attribute) ? referenceTo(db, value) : value;
    facts[attribute] = isSet(stored) ? [...stored].map(read) : read(stored);
  }
  return facts;
}

function referenceTo(db: Db, entity: Edn): EdnRecord {
  const { name } = factsOfEntity(db, entity);
  return name === undefined ? { "db/id": entity } : { name };
}

export const storedRelatives = (db: Db, entity: Edn | undefined): string[] =>
  recordsOf(readFacts(db, entity, ["relatives"]).relatives).flatMap((tie) => nameOf(tie.relative) ?? []);

/** Every hero's full names, by name. */
export function storedHeroes(db: Db): Map<string, string[]> {
  const heroes = [...datoms(db, "avet", kw("kind"), kw("hero"))].map(({ e }) => factsOfEntity(db, e));
  return new Map(heroes.flatMap((hero) => textsOf(hero.name).map((name) => [name, textsOf(hero["full-name"])])));
}
