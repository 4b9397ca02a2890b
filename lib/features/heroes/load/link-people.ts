import type { Db } from "../../../datalog/index.ts";
import { canonicalEdn, type EdnRecord } from "../../../edn/index.ts";
import { nameOf, recordsOf, textsOf } from "./facts.ts";
import { separateFamilies } from "./families.ts";
import { nameWords } from "./match-score.ts";
import { type CharactersByName, note } from "./merge.ts";
import { storedHeroes } from "./stored.ts";

/** Points this load's relatives and nemeses at the heroes that they name, and drops repeats. */
export function linkPeople(db: Db, merged: CharactersByName): void {
  const heroes = storedHeroes(db);
  for (const [name, [holder]] of merged) heroes.set(name, textsOf(holder?.facts["full-name"]));
  const resolve = resolver(heroes);

  for (const [name, characters] of merged) {
    characters.forEach(({ facts, sources }, rank) => {
      const relink = (attribute: string, link: (item: EdnRecord) => EdnRecord): void => {
        const source = sources.get(attribute);
        if (!source) return;
        const items = recordsOf(facts[attribute]).map(link);
        const others = items.filter((item) => rank > 0 || nameOf(item.relative ?? item) !== name);
        if (others.length < items.length) {
          note(source, "dropped", "An entry has the hero's own name, and would link the hero to itself.", attribute);
        }
        facts[attribute] = [...new Map(others.map((item) => [canonicalEdn(item), item])).values()];
        if (others.length === 0) delete facts[attribute];
      };
      const self = rank === 0 ? name : undefined;
      relink("nemesis", (reference) => ({ name: resolve(reference, self) }));
      relink("relatives", (tie) => ({ ...tie, relative: { name: resolve(recordsOf(tie.relative)[0] ?? {}, self) } }));
    });
  }
  separateFamilies(db, merged, (name) => heroes.has(name));
}

function resolver(
  heroes: ReadonlyMap<string, readonly string[]>,
): (reference: EdnRecord, self: string | undefined) => string {
  const byName = uniqueIndex([...heroes.keys()].map((name) => [name, name]));
  const byFullName = uniqueIndex(
    [...heroes].flatMap(([name, fullNames]) => fullNames.map((full) => [full, name] as const)),
  );

  return (reference, self) => {
    const given = nameOf(reference) ?? "";
    if (heroes.has(given)) return given;
    // Several people may have used one code name, so `Scott Summers (Cyclops)` links to Cyclops only if his real name
    // starts with Scott.
    const [firstName = ""] = nameWords(given);
    const byAlias = textsOf(reference.aliases).find((alias) =>
      heroes.get(alias)?.some((full) => nameWords(full)[0] === firstName),
    );
    const found = [byName(given), byFullName(given), byAlias];
    return found.find((name) => name !== undefined && name !== self) ?? given;
  };
}

/** Builds a lookup from text to hero that ignores letter case. A text that several heroes share finds none. */
function uniqueIndex(
  entries: readonly (readonly [text: string, hero: string])[],
): (text: string) => string | undefined {
  const index = new Map<string, string | undefined>();
  for (const [text, hero] of entries) {
    const key = text.toLowerCase();
    index.set(key, index.has(key) && index.get(key) !== hero ? undefined : hero);
  }
  return (text) => index.get(text.toLowerCase());
}
