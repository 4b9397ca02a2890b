import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

/** The public files are not ours to redistribute, so they lie beside the clone, if anywhere. */
export const PUBLIC_DATA_DIR = resolve(import.meta.dirname, "../../../shared/datasets");

export const PUBLIC_HERO_FILES = ["heroes_information.csv", "super_hero_powers.csv", "SuperheroDataset.csv"].map(
  (name) => join(PUBLIC_DATA_DIR, name),
);
export const MARVEL_FILE = join(PUBLIC_DATA_DIR, "other/marvel-wikia-data.csv");
export const YODA_FILE = join(PUBLIC_DATA_DIR, "other/yoda-corpus.csv");

/** For `describe.skipIf(!hasPublicData)`. */
export const hasPublicData = [...PUBLIC_HERO_FILES, MARVEL_FILE, YODA_FILE].every((path) => existsSync(path));

if (!hasPublicData) {
  const absent = `The public datasets are not in ${PUBLIC_DATA_DIR}`;
  if (process.env.REQUIRE_PUBLIC_DATA === "1") throw new Error(`${absent}, and REQUIRE_PUBLIC_DATA is set.`);
  console.warn(`${absent}, so the tests that need them are skipped.`);
}
