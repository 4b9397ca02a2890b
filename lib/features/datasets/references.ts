import { type Db, q } from "../../datalog/index.ts";
import { type Edn, kw, sym } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { datasetNamed, listDatasets } from "./catalog.ts";
import { attributeOf } from "./types.ts";

/** The attribute that a reference column's cells are looked up in: `name` for heroes, and the key for a dataset. */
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
