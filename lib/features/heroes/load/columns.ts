import { type Edn, kw } from "../../../edn/index.ts";
import type { DecimalMark } from "../../../files/cells/numbers.ts";
import { startOfDay } from "../../../support/dates.ts";
import { toKeyword } from "../labels.ts";
import { RATINGS, TOTAL_POWER } from "../schema.ts";
import { readDebut } from "./cells/debut.ts";
import { splitList, splitPlaces } from "./cells/lists.ts";
import { HEIGHT, type Quantity, readLocalNumber, readMeasure, WEIGHT } from "./cells/measures.ts";
import { readRelatives } from "./cells/relatives.ts";
import { readTeams } from "./cells/teams.ts";
import type { AddNote, Layout } from "./types.ts";

interface CellContext {
  readonly mark: DecimalMark;
  readonly report: AddNote;
}

export interface HeroColumn {
  /**
   * The layout that this column suggests when a file is recognised. A file of any layout but `powers` may still have
   * it.
   */
  readonly layout: Layout;
  readonly attributes: readonly string[];
  readonly isNumeric?: boolean;
  /** A value for each attribute, from a cell that is not missing. */
  read(text: string, context: CellContext): (Edn | undefined)[];
}

type CellParser = (text: string, context: CellContext) => Edn | undefined;

const column = (layout: Layout, attribute: string, read: CellParser): HeroColumn => ({
  layout,
  attributes: [attribute],
  read: (text, context) => [read(text, context)],
});

const asGiven: CellParser = (text) => text;
const references = (names: readonly string[]): Edn => names.map((name) => ({ name }));

const keyword: CellParser = (text, { report }) => {
  const value = toKeyword(text);
  if (!value) report("not-understood", "This has no letter or digit to make a keyword of, so it is left out.");
  return value;
};

const measure = (quantity: Quantity): HeroColumn => ({
  ...column("information", quantity.name, (text, { mark, report }) => readMeasure(text, quantity, mark, report)),
  isNumeric: true,
});

const stat = (name: string): HeroColumn => ({
  ...column("profiles", "stats", (text, { mark, report }) => {
    const value = readLocalNumber(text, mark);
    if (value !== undefined && value >= 0) return [{ "stat/name": kw(name), "stat/value": value }];
    report("not-understood", "A rating is a number from 0 up, so this is left out.");
    return undefined;
  }),
  isNumeric: true,
});

const firstAppearance: HeroColumn = {
  layout: "profiles",
  attributes: ["first-appearance", "debut/year", "debut/month"],
  read(text, { report }) {
    const debut = readDebut(text, new Date().getUTCFullYear());
    if (!debut && /\d{4}/.test(text))
      report("not-understood", "The number here is an issue or a title, not a year of debut.");
    const month = debut?.month === undefined ? undefined : startOfDay(debut.year, debut.month);
    return [text, debut?.year, month === undefined ? undefined : new Date(month)];
  },
};

const creator: HeroColumn = {
  layout: "profiles",
  attributes: ["creator", "publisher"],
  read: (text) => [references(splitList(text)), references(splitList(text))],
};

const KEYWORDS = ["gender", "race", "alignment", "eye-color", "hair-color", "skin-color"];
const LISTS = ["full-name", "aliases", "alter-egos", "occupation"];

/** The columns that a hero file may have, by `headerKey`. */
export const COLUMNS: ReadonlyMap<string, HeroColumn> = new Map<string, HeroColumn>([
  ...KEYWORDS.map((name) => [name, column("information", name, keyword)] as const),
  ["height", measure(HEIGHT)],
  ["weight", measure(WEIGHT)],
  ["publisher", column("information", "publisher", (text) => references(splitList(text)))],

  ...[...RATINGS, TOTAL_POWER].map((name) => [name, stat(name)] as const),
  ...LISTS.map((name) => [name, column("profiles", name, splitList)] as const),
  ["base", column("profiles", "base", splitPlaces)],
  ["url", column("profiles", "url", asGiven)],
  ["place-of-birth", column("profiles", "place-of-birth", asGiven)],
  ["first-appearance", firstAppearance],
  ["creator", creator],
  ["team-affiliation", column("profiles", "team-affiliation", (text, { report }) => readTeams(text, report))],
  ["relatives", column("profiles", "relatives", (text, { report }) => readRelatives(text, report))],

  ["nemeses", column("rivals", "nemesis", (text) => references(splitList(text)))],
  ["weapons", column("rivals", "weapons", splitList)],
]);
