import { min, sort } from "d3-array";
import type { Db } from "../../../datalog/index.ts";
import { entityWith } from "../../../datalog/lookups.ts";
import { nameOf, recordsOf } from "./facts.ts";
import { type CharactersByName, type MergedCharacter, note } from "./merge.ts";
import { storedRelatives } from "./stored.ts";

/** One character's mention of a relative who has only a first name. */
interface RelativeMention {
  readonly hero: string;
  readonly character: MergedCharacter;
  /** The names of the hero and of every relative that the hero lists. */
  readonly members: ReadonlySet<string>;
}

interface Family {
  readonly mentions: RelativeMention[];
  readonly members: Set<string>;
}

/**
 * Keeps apart relatives who have only a first name. If two heroes each list a `Joseph`, and their families have nobody
 * else in common, the two become `Joseph (1)` and `Joseph (2)`. Numbers are used because a hero's name would remain
 * here after that hero was evicted.
 */
export function separateFamilies(db: Db, merged: CharactersByName, isHero: (name: string) => boolean): void {
  const mentions = new Map<string, RelativeMention[]>();
  for (const [hero, characters] of merged) {
    for (const character of characters.filter(({ sources }) => sources.has("relatives"))) {
      const names = new Set(recordsOf(character.facts.relatives).flatMap((tie) => nameOf(tie.relative) ?? []));
      const mention = { hero, character, members: new Set([hero, ...names]) };
      for (const name of [...names].filter((name) => !name.includes(" ") && !isHero(name))) {
        if (!mentions.get(name)?.push(mention)) mentions.set(name, [mention]);
      }
    }
  }
  for (const [name, mentionsOfName] of mentions) {
    // A hero who lists nobody else gives no sign of which family it is.
    const families = familiesOf(
      name,
      mentionsOfName.filter(({ members }) => members.size > 2),
    );
    if (families.length < 2) continue;
    const given = new Set<string>();
    for (const family of sort(families, ({ mentions }) => min(mentions, ({ hero }) => hero))) {
      const person = personFor(db, name, family, (other) => given.has(other) || isHero(other));
      given.add(person);
      rename(name, person, family);
    }
  }
}

function familiesOf(name: string, mentions: readonly RelativeMention[]): Family[] {
  let families: Family[] = [];
  for (const mention of mentions) {
    const others = [...mention.members].filter((member) => member !== name);
    const related = families.filter(({ members }) => others.some((member) => members.has(member)));
    const [family = { mentions: [], members: new Set<string>() }, ...joined] = related;
    family.mentions.push(mention, ...joined.flatMap(({ mentions }) => mentions));
    for (const member of [...others, ...joined.flatMap(({ members }) => [...members])]) family.members.add(member);
    families = [...families.filter((other) => !related.includes(other)), family];
  }
  return families;
}

/** The numbered name that an earlier load gave this family's person, or else the first that nobody has. */
function personFor(db: Db, name: string, { mentions }: Family, isTaken: (name: string) => boolean): string {
  const known = mentions
    .flatMap(({ character }) => storedRelatives(db, character.entity))
    .find((other) => /^(.+) \(\d+\)$/.exec(other)?.[1] === name && !isTaken(other));
  if (known !== undefined) return known;
  for (let number = 1; ; number++) {
    const numbered = `${name} (${number})`;
    if (!isTaken(numbered) && entityWith(db, "name", numbered) === undefined) return numbered;
  }
}

function rename(name: string, person: string, { mentions }: Family): void {
  for (const { character } of mentions) {
    const { facts, sources } = character;
    facts.relatives = recordsOf(facts.relatives).map((tie) =>
      nameOf(tie.relative) === name ? { ...tie, relative: { name: person } } : tie,
    );
    const source = sources.get("relatives");
    const reason = "A relative has a given name alone, which an unrelated family has too, so the two are kept apart.";
    if (source) note(source, "corrected", reason, "relatives");
  }
}
