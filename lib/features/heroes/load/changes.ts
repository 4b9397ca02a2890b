import { entityRef, valueRef } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import { entityWith, factsOfEntity, asValueList } from "../../../datalog/lookups.ts";
import { type Edn, ednEqual, type EdnRecord, isVector, kw } from "../../../edn/index.ts";
import { type Part, partId, PARTS } from "../parts.ts";
import { nameOf, recordsOf, REFERENCES } from "./facts.ts";
import type { CharactersByName, MergedCharacter } from "./merge.ts";
import { LOADED_ATTRIBUTES } from "./stored.ts";
import type { Facts } from "./types.ts";

const RETRACT = kw("db/retract");
const RETRACT_ENTITY = kw("db/retractEntity");

/**
 * Computes the smallest transaction that makes the database agree with the merged characters, so that reloading
 * unchanged data adds nothing to a hero's history. The result of `namedEntities` must have been applied first.
 */
export class LoadChanges {
  private readonly db: Db;
  private readonly retractions: Edn[] = [];
  private readonly assertions: Facts[] = [];

  constructor(db: Db, merged: CharactersByName) {
    this.db = db;
    for (const [name, [holder, ...namesakes]] of merged) if (holder) this.updateHero(name, holder, namesakes);
  }

  get transaction(): Edn[] {
    return [...this.retractions, ...this.assertions.filter(hasAssertions)];
  }

  private updateHero(name: string, holder: MergedCharacter, namesakes: readonly MergedCharacter[]): void {
    // The named entity stays, with its history and the references to it, even if another character takes the name.
    const entity = entityWith(this.db, "name", name);
    const kept = namesakes.map((namesake) => (namesake.entity === entity ? undefined : namesake.entity));
    for (const stored of asValueList(factsOfEntity(this.db, entity).namesakes)) {
      if (!kept.includes(stored)) this.retractions.push([RETRACT_ENTITY, entityRef(stored)]);
    }
    const others = namesakes
      .map(({ facts }, index) => this.update(kept[index], this.withIds(facts), LOADED_ATTRIBUTES))
      .filter(hasAssertions);
    this.assertions.push({
      ...this.update(entity, this.withIds(holder.facts), LOADED_ATTRIBUTES, name),
      ...(others.length > 0 && { namesakes: others }),
    });
  }

  /** The facts with each reference as its target's id, which is how they are stored. */
  private withIds(facts: EdnRecord): Facts {
    const resolved = { ...facts };
    for (const attribute of REFERENCES.keys()) {
      const fact = facts[attribute];
      if (fact === undefined) continue;
      const ids = recordsOf(fact).map((reference) => this.target(reference));
      resolved[attribute] = isVector(fact) ? ids : ids[0];
    }
    return resolved;
  }

  private target(reference: EdnRecord): Edn {
    const name = nameOf(reference);
    return name === undefined ? reference["db/id"] : (entityWith(this.db, "name", name) ?? null);
  }

  /** Retracts what `facts` leaves out, and returns the map that asserts the rest. */
  private update(entity: Edn | undefined, facts: EdnRecord, attributes: readonly string[], hero?: string): Facts {
    const document = factsOfEntity(this.db, entity);
    const map: Facts = entity === undefined ? {} : { "db/id": entityRef(entity) };
    for (const attribute of attributes) {
      const [fact, stored, part] = [facts[attribute], asValueList(document[attribute]), PARTS.get(attribute)];
      const added = part
        ? this.updateParts(part, stored, recordsOf(fact), hero)
        : this.updateValues(entity, attribute, stored, asValueList(fact));
      if (added.length > 0) map[attribute] = isVector(fact) ? added : added[0];
    }
    return map;
  }

  private updateValues(
    entity: Edn | undefined,
    attribute: string,
    stored: readonly Edn[],
    wanted: readonly Edn[],
  ): Edn[] {
    const absentFrom = (others: readonly Edn[]) => (value: Edn) => !others.some((other) => ednEqual(other, value));
    const form = (value: Edn): Edn => valueRef(this.db, attribute, value);
    for (const value of stored.filter(absentFrom(wanted))) {
      this.retractions.push([RETRACT, entityRef(entity ?? null), kw(attribute), form(value)]);
    }
    return wanted.filter(absentFrom(stored)).map(form);
  }

  private updateParts(part: Part, stored: readonly Edn[], parts: readonly EdnRecord[], hero?: string): Edn[] {
    const idOf = (facts: EdnRecord): string => partId(part, hero ?? "", facts);
    const entities = new Map(stored.map((entity) => [idOf(factsOfEntity(this.db, entity)), entity]));
    const kept = new Set<Edn | undefined>();
    const maps = parts.map((given) => {
      const facts = this.withIds(given);
      const id = idOf(facts);
      const entity = entities.get(id);
      kept.add(entity);
      const map = this.update(entity, facts, part.attributes);
      // A new part gets a unique id, unless its owner is a namesake, which has no name to build one from, or the id is
      // still held by a part of a hero who was renamed.
      const isFree = hero !== undefined && entity === undefined && entityWith(this.db, part.identity, id) === undefined;
      return isFree ? { ...map, [part.identity]: id } : map;
    });
    for (const entity of stored) if (!kept.has(entity)) this.retractions.push([RETRACT_ENTITY, entityRef(entity)]);
    return maps.filter(hasAssertions);
  }
}

const hasAssertions = (map: Facts): boolean => Object.keys(map).some((attribute) => attribute !== "db/id");
