import { datoms, type Db } from "../../datalog/index.ts";
import { type Edn, ednEqual, type EdnRecord, isRecord, isVector, Keyword, kw } from "../../edn/index.ts";
import { entityWith, factsAt, valuesOf } from "../../entities.ts";
import { partId } from "../schema.ts";
import { nameOf, type Part, PARTS, recordsOf, REFERENCES, textsOf } from "./facts.ts";
import type { Cast, Character } from "./merge.ts";
import { LOADED_ATTRIBUTES, readFacts } from "./stored.ts";
import type { Facts } from "./types.ts";

const RETRACT = kw("db/retract");
const RETRACT_ENTITY = kw("db/retractEntity");

/** The least that must change for a database to hold a cast, so that a reload leaves no trace in a hero's history. */
export class Changes {
  private readonly db: Db;
  private readonly cast: Cast;
  private readonly retractions: Edn[] = [];
  private readonly assertions: EdnRecord[] = [];
  /** The kind of each entity that a reference is the first to name. */
  private readonly newcomers = new Map<string, string>();

  constructor(db: Db, cast: Cast) {
    this.db = db;
    this.cast = cast;
    for (const [name, [holder, ...namesakes]] of cast) if (holder) this.updateHero(name, holder, namesakes);
  }

  get transaction(): Edn[] {
    const heroes = [...this.cast.keys()].map((name) => ({ name, kind: kw("hero") }));
    const others = [...this.newcomers].map(([name, kind]) => ({ name, kind: kw(kind) }));
    return [...this.retractions, ...heroes, ...others, ...this.assertions];
  }

  private updateHero(name: string, holder: Character, namesakes: readonly Character[]): void {
    // The named entity stays, with its history and the references to it, even if another character takes the name.
    const entity = entityWith(this.db, "name", name);
    const kept = namesakes.map((namesake) => (namesake.entity === entity ? undefined : namesake.entity));
    for (const stored of valuesOf(factsAt(this.db, entity).namesakes)) {
      if (!kept.includes(stored)) this.retractions.push([RETRACT_ENTITY, stored]);
    }
    const others = namesakes
      .map(({ facts }, index) => this.update(kept[index], facts, LOADED_ATTRIBUTES))
      .filter(saysSomething);
    this.assertions.push({
      name,
      ...this.update(entity, holder.facts, LOADED_ATTRIBUTES, name),
      ...(others.length > 0 && { namesakes: others }),
    });
  }

  /** Retracts what `facts` leaves out, and returns the map that asserts the rest. */
  private update(entity: Edn | undefined, facts: EdnRecord, attributes: readonly string[], hero?: string): Facts {
    const document = factsAt(this.db, entity);
    const map: Facts = entity === undefined ? {} : { "db/id": entity };
    for (const attribute of attributes) {
      const [fact, stored, part] = [facts[attribute], valuesOf(document[attribute]), PARTS.get(attribute)];
      const added = part
        ? this.updateParts(part, stored, recordsOf(fact), hero)
        : this.updateValues(entity, attribute, stored, valuesOf(fact));
      const [first] = added;
      if (first !== undefined) map[attribute] = isVector(fact) ? added : first;
    }
    return map;
  }

  private updateValues(
    entity: Edn | undefined,
    attribute: string,
    stored: readonly Edn[],
    values: readonly Edn[],
  ): Edn[] {
    const kind = REFERENCES.get(attribute);
    const wanted = kind ? values.filter(isRecord).map((reference) => this.target(reference, kind)) : values;
    const absentFrom = (others: readonly Edn[]) => (value: Edn) => !others.some((other) => ednEqual(other, value));
    for (const value of stored.filter(absentFrom(wanted)))
      this.retractions.push([RETRACT, entity ?? null, kw(attribute), value]);
    return wanted.filter(absentFrom(stored)).map((value) => (kind && !isRecord(value) ? { "db/id": value } : value));
  }

  /** The id of the entity referred to or, if it is new, a map that finds it by name. */
  private target(reference: EdnRecord, kind: string): Edn {
    const name = nameOf(reference);
    const entity = name === undefined ? reference["db/id"] : entityWith(this.db, "name", name);
    if (
      name !== undefined &&
      entity === undefined &&
      !this.cast.has(name) &&
      this.newcomers.get(name) !== "publisher"
    ) {
      this.newcomers.set(name, kind);
    }
    return entity ?? reference;
  }

  private updateParts(part: Part, stored: readonly Edn[], parts: readonly EdnRecord[], hero?: string): Edn[] {
    const keyOf = (facts: EdnRecord): string[] => part.key.flatMap((attribute) => keyText(facts[attribute]));
    const entities = new Map(stored.map((entity) => [partId(...keyOf(readFacts(this.db, entity, part.key))), entity]));
    const kept = new Set<Edn | undefined>();
    const maps = parts.map((facts) => {
      const entity = entities.get(partId(...keyOf(facts)));
      kept.add(entity);
      const map = this.update(entity, facts, part.attributes);
      // A namesake's parts have no identity, as it has no name. Nor may a part take one that a renamed hero still has.
      const identity = hero !== undefined && entity === undefined ? partId(hero, ...keyOf(facts)) : undefined;
      const isFree = identity !== undefined && entityWith(this.db, part.identity, identity) === undefined;
      return isFree ? { ...map, [part.identity]: identity } : map;
    });
    for (const entity of stored) if (!kept.has(entity)) this.retractions.push([RETRACT_ENTITY, entity]);
    return maps.filter(saysSomething);
  }
}

const saysSomething = (map: Facts): boolean => Object.keys(map).some((attribute) => attribute !== "db/id");

const keyText = (value: Edn | undefined): string[] =>
  value instanceof Keyword ? [value.text] : textsOf(nameOf(value) ?? value);

/** Retracts the people and publishers that were only a name in some list, and are in none any longer. */
export function forgetUnlisted(before: Db, after: Db): Edn[] {
  const targets = (db: Db): Set<Edn> =>
    new Set([...REFERENCES.keys()].flatMap((attribute) => [...datoms(db, "aevt", kw(attribute))].map(({ v }) => v)));
  const listed = targets(after);
  const isOnlyAName = ({ kind, ...rest }: EdnRecord): boolean =>
    kind !== kw("hero") && Object.keys(rest).every((attribute) => attribute === "name" || attribute === "xt/id");
  return [...targets(before)]
    .filter((entity) => !listed.has(entity) && isOnlyAName(factsAt(after, entity)))
    .map((entity) => [RETRACT_ENTITY, entity]);
}
