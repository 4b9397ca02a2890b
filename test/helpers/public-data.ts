import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

/** The public files are not ours to redistribute, so they are kept outside the clone, if anywhere. */
export const PUBLIC_DATA_DIR = resolve(
  process.env.PUBLIC_DATA_DIR ?? join(import.meta.dirname, "../../../shared/datasets"),
);

export const PUBLIC_HERO_FILES = ["heroes_information.csv", "super_hero_powers.csv", "SuperheroDataset.csv"].map(
  (name) => join(PUBLIC_DATA_DIR, name),
);
export const MARVEL_FILE = join(PUBLIC_DATA_DIR, "other/marvel-wikia-data.csv");
export const YODA_FILE = join(PUBLIC_DATA_DIR, "other/yoda-corpus.csv");

/** For `describe.skipIf(!hasPublicData)`. Where the folder is named or present, a missing file fails its tests. */
export const hasPublicData = process.env.PUBLIC_DATA_DIR !== undefined || existsSync(PUBLIC_DATA_DIR);
