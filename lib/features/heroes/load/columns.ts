import type { DecimalMark } from "../../../files/csv/index.ts";
import { type Edn, kw } from "../../../edn/index.ts";
import { toKeyword } from "../labels.ts";
import { RATINGS, TOTAL_POWER } from "../schema.ts";
import { readDebut } from "./cells/debut.ts";
import { splitList, splitPlaces } from "./cells/lists.ts";
import { HEIGHT, type Quantity, readFigure, readMeasure, WEIGHT } from "./cells/measures.ts";
import { readRelatives } from "./cells/relatives.ts";
import { readTeams } from "./cells/teams.ts";
import type { Layout, Report } from "./types.ts";

interface CellContext {
  readonly mark: DecimalMark;
  readonly report: Report;
}

export interface Column {
  /** The layout that the column is a sign of. Any layout but the powers matrix may have it. */
  readonly layout: Layout;
  readonly attributes: readonly string[];
  readonly isNumeric?: boolean;
  /** A value for each attribute, from a cell that is not missing. */
  read(text: string, context: CellContext): (Edn | undefined)[];
}

type Reader = (text: string, context: CellContext) => Edn | undefined;

const column = (layout: Layout, attribute: string, read: Reader): Column => ({
  layout,
  attributes: [attribute],
  read: (text, context) => [read(text, context)],
});

const asGiven: Reader = (text) => text;
const references = (names: readonly string[]): Edn => names.map((name) => ({ name }));

const keyword: Reader = (text, { report }) => {
  const value = toKeyword(text);
  if (!value) report("not-understood", "This has no letter or digit to make a keyword of, so it is left out.");
  return value;
};

const measure = (quantity: Quantity): Column => ({
  ...column("information", quantity.name, (text, { mark, report }) => readMeasure(text, quantity, mark, report)),
  isNumeric: true,
});

const stat = (name: string): Column => ({
  ...column("profiles", "stats", (text, { mark, report }) => {
    const value = readFigure(text, mark);
    if (value !== undefined && value >= 0) return [{ "stat/name": kw(name), "stat/value": value }];
    report("not-understood", "A rating is a number from 0 up, so this is left out.");
    return undefined;
  }),
  isNumeric: true,
});

const firstAppearance: Column = {
  layout: "profiles",
  attributes: ["first-appearance", "debut/year", "debut/month"],
  read(text, { report }) {
    const debut = readDebut(text, new Date().getUTCFullYear());
    if (!debut && /\d{4}/.test(text))
      report("not-understood", "The number here is an issue or a title, not a year of debut.");
    return [text, debut?.year, debut?.month ? new Date(Date.UTC(debut.year, debut.month - 1)) : undefined];
  },
};

const creator: Column = {
  layout: "profiles",
  attributes: ["creator", "publisher"],
  read: (text) => [references(splitList(text)), references(splitList(text))],
};

const KEYWORDS = ["gender", "race", "alignment", "eye-color", "hair-color", "skin-color"];
const LISTS = ["full-name", "aliases", "alter-egos", "occupation"];

/** By the header's keyword text. */
export const COLUMNS: ReadonlyMap<string, Column> = new Map<string, Column>([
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
