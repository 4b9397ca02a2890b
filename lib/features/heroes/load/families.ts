import { min, sort } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { entityWith } from "../../../datalog/lookups.ts";
import { nameOf, recordsOf } from "./facts.ts";
import { type Cast, type Character, note } from "./merge.ts";
import { storedRelatives } from "./stored.ts";

interface Claim {
  readonly hero: string;
  readonly character: Character;
  /** The hero and every relative that the hero lists. */
  readonly circle: ReadonlySet<string>;
}

interface Family {
  readonly claims: Claim[];
  readonly members: Set<string>;
}

/**
 * A bare given name, such as `Joseph`, is no identity across families that have no one else in common.
 * Where several claim it, each gets its own person: `Joseph (1)`, `Joseph (2)`. A hero's name would tell them apart
 * too, but would outlive that hero's eviction.
 */
export function separateFamilies(db: Db, cast: Cast, isHero: (name: string) => boolean): void {
  const claims = new Map<string, Claim[]>();
  for (const [hero, characters] of cast) {
    for (const character of characters.filter(({ sources }) => sources.has("relatives"))) {
      const names = new Set(recordsOf(character.facts.relatives).flatMap((tie) => nameOf(tie.relative) ?? []));
      const claim = { hero, character, circle: new Set([hero, ...names]) };
      for (const name of [...names].filter((name) => !name.includes(" ") && !isHero(name))) {
        if (!claims.get(name)?.push(claim)) claims.set(name, [claim]);
      }
    }
  }
  for (const [name, claimants] of claims) {
    // A hero who lists nobody else gives no sign of which family it is.
    const families = familiesOf(
      name,
      claimants.filter(({ circle }) => circle.size > 2),
    );
    if (families.length < 2) continue;
    const given = new Set<string>();
    for (const family of sort(families, ({ claims }) => min(claims, ({ hero }) => hero))) {
      const person = personFor(db, name, family, (other) => given.has(other) || isHero(other));
      given.add(person);
      rename(name, person, family);
    }
  }
}

function familiesOf(name: string, claims: readonly Claim[]): Family[] {
  let families: Family[] = [];
  for (const claim of claims) {
    const others = [...claim.circle].filter((member) => member !== name);
    const related = families.filter(({ members }) => others.some((member) => members.has(member)));
    const [family = { claims: [], members: new Set<string>() }, ...joined] = related;
    family.claims.push(claim, ...joined.flatMap(({ claims }) => claims));
    for (const member of [...others, ...joined.flatMap(({ members }) => [...members])]) family.members.add(member);
    families = [...families.filter((other) => !related.includes(other)), family];
  }
  return families;
}

/** The numbered name that an earlier load gave this family's person, or else the first that nobody has. */
function personFor(db: Db, name: string, { claims }: Family, isTaken: (name: string) => boolean): string {
  const known = claims
    .flatMap(({ character }) => storedRelatives(db, character.entity))
    .find((other) => /^(.+) \(\d+\)$/.exec(other)?.[1] === name && !isTaken(other));
  if (known !== undefined) return known;
  for (let number = 1; ; number++) {
    const numbered = `${name} (${number})`;
    if (!isTaken(numbered) && entityWith(db, "name", numbered) === undefined) return numbered;
  }
}

function rename(name: string, person: string, { claims }: Family): void {
  for (const { character } of claims) {
    const { facts, sources } = character;
    facts.relatives = recordsOf(facts.relatives).map((tie) =>
      nameOf(tie.relative) === name ? { ...tie, relative: { name: person } } : tie,
    );
    const source = sources.get("relatives");
    const reason = "A relative has a given name alone, which an unrelated family has too, so the two are kept apart.";
    if (source) note(source, "corrected", reason, "relatives");
  }
}
