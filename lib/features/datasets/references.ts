import { type Db, q } from "../../datalog/index.ts";
import { type Edn, kw, sym } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { datasetNamed, listDatasets } from "./catalog.ts";
import { attributeOf, type Reading } from "./types.ts";

/** The unique attribute by which a reference's cells name their targets. */
export function targetAttribute(db: Db, target: string): string {
  if (target === "heroes") return "name";
  const dataset = datasetNamed(db, target);
  if (dataset) return attributeOf(target, dataset.key);
  throw new ExplorerError(`A reference is to heroes or to a dataset, and there is no dataset called ${target}.`, {
    code: "unknown-reference",
    hint: didYouMean(target, ["heroes", ...listDatasets(db).map(({ name }) => name)]),
  });
}

export function targetKeys(db: Db, target: string): Edn[] {
  const [entity, key] = [sym("?entity"), sym("?key")];
  const isHero = target === "heroes" ? [[entity, kw("kind"), kw("hero")]] : [];
  return q<Edn[]>(
    { find: [[key, sym("...")]], where: [[entity, kw(targetAttribute(db, target)), key], ...isHero] },
    db,
  );
}

const keyText = (key: Edn): string =>
  typeof key === "string" ? key : key instanceof Date ? key.toISOString().slice(0, 10) : JSON.stringify(key);

/** Reads a cell as the key that it spells: exactly, or else in another letter case. */
export function referenceReading(keys: readonly Edn[]): Reading {
  const exact = new Map(keys.map((key) => [keyText(key), key]));
  const folded = new Map<string, Edn | undefined>();
  for (const [text, key] of exact) folded.set(text.toLowerCase(), folded.has(text.toLowerCase()) ? undefined : key);
  return { type: "reference", read: ({ text }) => exact.get(text) ?? folded.get(text.toLowerCase()) };
}
