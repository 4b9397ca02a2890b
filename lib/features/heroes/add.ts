import { type Edn, type EdnRecord, isRecord, isSet, sequenceItems } from "../../edn/index.ts";
import type { Editor } from "../../resources/write/editor.ts";
import { upsert } from "../../resources/write/upsert.ts";
import { ExplorerError } from "../../support/errors.ts";
import { PARTS } from "./parts.ts";

/**
 * Attributes that follow from a hero's name. They are ignored, so that the answer of /query/hero can be posted back
 * unchanged.
 */
const DERIVED = new Set(["db/id", "kind", ...Array.from(PARTS.values(), ({ identity }) => identity)]);

/** A map under one of these attributes is upserted as a hero too, if it has more than a name. */
const HERO_REFERENCES = new Set(["nemesis", "relative"]);

/** Upserts one hero or a list of them, and the heroes nested in them. Resolves to their entity ids. */
export async function addHeroes(editor: Editor, body: Edn): Promise<Edn[]> {
  const heroes = editor.catalog.resources.find(({ name }) => name === "heroes");
  if (!heroes) {
    throw new ExplorerError("The store has no hero attributes yet.", {
      code: "no-hero-schema",
      kind: "conflict",
      hint: "POST /query/load-schemas installs them.",
    });
  }
  const nested: EdnRecord[] = [];
  const given = (sequenceItems(body) ?? [body]).map((hero) => withoutDerived(hero, "", nested));
  const ids: Edn[] = [];
  for (const hero of [...given, ...nested]) ids.push((await upsert(editor, heroes, hero)).id);
  return ids;
}

function withoutDerived(value: Edn, attribute: string, nested: EdnRecord[]): Edn {
  const items = isSet(value) ? [...value] : sequenceItems(value);
  if (items) return items.map((item) => withoutDerived(item, attribute, nested));
  if (!isRecord(value)) return value;
  const facts = Object.entries(value).filter(([name]) => !DERIVED.has(name));
  const record = Object.fromEntries(facts.map(([name, fact]) => [name, withoutDerived(fact, name, nested)]));
  if (HERO_REFERENCES.has(attribute) && facts.length > 1) nested.push(record);
  return record;
}
