// Merges the rows of hero files into characters. The files join on the name, but several characters may share one.
// One of them holds the name, and the others are stored under that hero as namesakes.
//
//   profiles      Nova   Richard Rider, male, 185 cm, and many more cells
//                 Nova   Frankie Raye, female
//   information   Nova   female, 163 cm
//                 Nova   male, 183 cm, brown eyes
//   powers        Nova   flight
//
// Files are merged in the order of LAYOUTS, whatever order they were given in:
//
//   1. The two profiles become two characters. Richard's row has more filled cells, so he holds the name.
//   2. Each information row goes to the character that it matches best (match-score.ts), here by gender. Frankie gets
//      her height. Richard gets his eyes but stays 185 cm, as a profile takes precedence; the load report says so.
//   3. A powers row has nothing to match by, so it goes to the holder of the name, Richard.
//
// Stored characters take part in the same way, so a later load updates them and does not add copies.

import { group } from "d3-array";
import { asValueList } from "../../../datalog/lookups.ts";
import { type Edn, ednEqual } from "../../../edn/index.ts";
import { shareAValue } from "./facts.ts";
import { identityDiffers, matchScore, realNamesDiffer } from "./match-score.ts";
import { mergeRatings } from "./ratings.ts";
import { type Action, type Facts, type HeroFile, type HeroRow, type Layout, LAYOUTS } from "./types.ts";

/** One of the characters who go by a name. */
export interface MergedCharacter {
  readonly facts: Facts;
  /** The entity that holds the character now, if any does. */
  readonly entity?: Edn;
  /** The row that each attribute came from, for the attributes that this load has set. */
  readonly sources: Map<string, RowOrigin>;
  /** Whether a row of this load has been merged into the character. */
  isInLoad: boolean;
}

export interface RowOrigin {
  readonly file: HeroFile;
  readonly row: HeroRow;
}

/** Adds to the load report a note about a row, or about the cell that an attribute was read from. */
export function note({ file, row }: RowOrigin, action: Action, reason: string, attribute?: string): void {
  file.notes.push({ line: row.line, column: attribute && file.columns.get(attribute), action, reason, hero: row.name });
}

/** The characters of each name: first the one who holds the name, then the namesakes. */
export type CharactersByName = Map<string, MergedCharacter[]>;

/** Rows of these layouts have no facts that could tell namesakes apart, so they apply to the holder of the name. */
const BY_NAME: readonly Layout[] = ["powers", "rivals"];
const BY_NAME_FACTS = ["powers", "nemesis", "weapons"];
const FROM_FIRST_APPEARANCE = ["debut/year", "debut/month"];
/** Some files drop the unit, and write 16 for 16 tons. This is how many times too small such a value is. */
const LOST_UNITS = new Map([
  ["height", 100],
  ["weight", 1000],
]);
/** Matching is quadratic, so past this many rows of one name each is compared with the nearest in order only. */
const MOST_COMPARED = 50;

/** Joins the files' rows, by name, to each other and to the characters that are already stored. */
export function mergeFiles(files: readonly HeroFile[], stored: (name: string) => MergedCharacter[]): CharactersByName {
  const merged: CharactersByName = new Map();
  for (const file of files.toSorted((a, b) => LAYOUTS.indexOf(a.layout) - LAYOUTS.indexOf(b.layout))) {
    for (const [name, rows] of group(file.rows, (row) => row.name)) {
      merged.set(name, mergeRows(file, rows, merged.get(name) ?? stored(name)));
    }
  }
  return merged;
}

function mergeRows(file: HeroFile, rows: readonly HeroRow[], known: readonly MergedCharacter[]): MergedCharacter[] {
  const fullest = rows.reduce((best, row) => (row.filledCells > best.filledCells ? row : best));
  const matches = BY_NAME.includes(file.layout)
    ? matchByName(rows, fullest, known)
    : matchByFacts(rows, fullest, known);
  const characterOf = new Map<HeroRow, MergedCharacter>(
    rows.map((row) => [row, matches.get(row) ?? { facts: {}, sources: new Map(), isInLoad: false }]),
  );
  const [before] = known;
  const claimant = characterOf.get(fullest);
  const holder = before && !losesName(before, file, matches, fullest) ? before : claimant;
  if (before && holder && holder !== before) transferName(before, holder, { file, row: fullest }, matches);

  for (const [row, character] of characterOf) {
    mergeRow(character, { file, row });
    if (character === holder) continue;
    const reason = "This is a different character from the one who keeps the name, and is kept as a namesake.";
    note({ file, row }, "namesake", reason);
  }
  return [...new Set([...(holder ? [holder] : []), ...known, ...characterOf.values()])];
}

function matchByName(
  rows: readonly HeroRow[],
  fullest: HeroRow,
  known: readonly MergedCharacter[],
): Map<HeroRow, MergedCharacter> {
  // If the other files of this load are about a namesake alone, so is this one.
  const meant = known.find(({ isInLoad }) => isInLoad) ?? known[0];
  const namesakes = known.filter((character) => character !== meant);
  const matches = new Map(meant ? [[fullest, meant]] : []);
  for (const row of rows.filter((row) => row !== fullest)) {
    const same = namesakes
      .slice(0, MOST_COMPARED)
      .findIndex(({ facts }) => BY_NAME_FACTS.every((name) => sameValues(facts[name], row.facts[name])));
    for (const namesake of same < 0 ? [] : namesakes.splice(same, 1)) matches.set(row, namesake);
  }
  return matches;
}

const sameValues = (a: Edn | undefined, b: Edn | undefined): boolean =>
  ednEqual(new Set(asValueList(a)), new Set(asValueList(b)));

/** Pairs rows with known characters, the most alike first. */
function matchByFacts(
  rows: readonly HeroRow[],
  fullest: HeroRow,
  known: readonly MergedCharacter[],
): Map<HeroRow, MergedCharacter> {
  const isOneToOne = rows.length === 1 && known.length === 1;
  const pairs = rows.flatMap((row, index) =>
    known.slice(Math.max(0, index - MOST_COMPARED), index + MOST_COMPARED).flatMap((character) => {
      const score = matchScore(row.facts, character.facts);
      // The files of one load join on the name, and only a real name says otherwise.
      const differs = isOneToOne && character.isInLoad ? realNamesDiffer : identityDiffers;
      if (score < 0 && differs(row.facts, character.facts)) return [];
      const tieBreak = row === fullest && character === known[0] ? 0.1 : 0;
      return [{ row, character, score: score + (character.isInLoad ? 1 : 0) + tieBreak }];
    }),
  );
  const matches = new Map<HeroRow, MergedCharacter>();
  const taken = new Set<MergedCharacter>();
  for (const { row, character } of pairs.sort((a, b) => b.score - a.score)) {
    if (matches.has(row) || taken.has(character)) continue;
    matches.set(row, character);
    taken.add(character);
  }
  return matches;
}

/** Whether the file's fullest row takes the name from the character who has it. */
function losesName(
  holder: MergedCharacter,
  file: HeroFile,
  matches: Map<HeroRow, MergedCharacter>,
  fullest: HeroRow,
): boolean {
  const isInFile = [...matches.values()].includes(holder);
  if (file.layout !== "profiles") return !matches.has(fullest) && !isInFile && !holder.isInLoad;
  // A file about a known namesake alone only updates that namesake.
  return isInFile || !matches.has(fullest) || holder.facts["full-name"] === undefined;
}

function transferName(
  from: MergedCharacter,
  to: MergedCharacter,
  source: RowOrigin,
  matches: Map<HeroRow, MergedCharacter>,
): void {
  if (![...matches.values()].includes(from)) {
    const reason = "A different character had this name before, and is kept as a namesake.";
    note(source, "namesake", reason);
  }
  // If the previous holder never had a profile, its powers, nemeses and weapons were matched by name alone. They move
  // to the new holder.
  if (from.facts["full-name"] !== undefined || from.facts.stats !== undefined) return;
  for (const attribute of BY_NAME_FACTS) {
    const value = from.facts[attribute];
    if (value !== undefined) to.facts[attribute] ??= value;
    delete from.facts[attribute];
  }
}

/**
 * Merges a row into a character. Each value replaces the known one, unless that came from a layout of higher precedence
 * in this load. Powers are merged one by one.
 */
function mergeRow(character: MergedCharacter, source: RowOrigin): void {
  const { facts, sources } = character;
  const { file, row } = source;
  character.isInLoad = true;
  if (file.layout === "powers") {
    const stated = new Set([...row.lacks, ...asValueList(row.facts.powers)]);
    const powers = [
      ...asValueList(facts.powers).filter((power) => !stated.has(power)),
      ...asValueList(row.facts.powers),
    ];
    if (powers.length > 0) facts.powers = powers;
    else delete facts.powers;
    return;
  }

  if (row.facts["first-appearance"] !== undefined)
    for (const attribute of FROM_FIRST_APPEARANCE) delete facts[attribute];
  for (const [attribute, value] of Object.entries(row.facts)) {
    const known = facts[attribute];
    const isOutranked = (sources.get(attribute)?.file.layout ?? file.layout) !== file.layout;
    const lostUnit = file.layout === "information" && hasLostUnit(attribute, value, known);
    if (!isOutranked && !lostUnit) {
      facts[attribute] = attribute === "stats" ? mergeRatings(known, value) : value;
      sources.set(attribute, source);
    } else if (!shareAValue(known, value)) {
      const reason = lostUnit
        ? "This figure has lost its unit, so the one with a unit is used."
        : "The profile file gives another value, which is used.";
      note(source, "corrected", reason, attribute);
    }
  }
}

/** True if, for example, the known weight is 16,000 kg and the row says 16. */
function hasLostUnit(attribute: string, value: Edn, known: Edn | undefined): boolean {
  const factor = LOST_UNITS.get(attribute);
  return (
    factor !== undefined &&
    typeof value === "number" &&
    typeof known === "number" &&
    Math.abs(value * factor - known) < 1
  );
}
