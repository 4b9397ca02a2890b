// Reads a list of relatives, such as "Thomas Wayne (father, deceased); Ann, Bo (sisters); unnamed uncle".
//
//   list    = group {";" group}
//   group   = item {"," item}
//   item    = [heading ":"] names {("a.k.a." | "alias" | "-" | "/") alias} {"(" remark {"," remark} ")"}
//   names   = name {("and" | "&") name}
//   remark  = relationship | alias | status             father; Cyclops; deceased
//
// The example gives Thomas Wayne as father, and Ann and Bo as sisters: a plural also covers the names before it in
// its group. The uncle is dropped, because he has no name. kinship.ts has the words for relationships.

import type { AddNote, Facts } from "../types.ts";
import { isDescription, isGroup, isOnlyKinship, type Kinship, readKinship } from "./kinship.ts";
import { closeParentheses, rejoined, splitGroups, splitOutside } from "./lists.ts";
import { isMissing } from "./missing.ts";

interface Relative {
  readonly name: string;
  /** What stands in parentheses or after `a.k.a.`: aliases, the relationship, `deceased`. */
  readonly remarks: string[];
  kinship: Kinship | undefined;
}

/** A name that follows a closing parenthesis with no separator, or with a full stop or colon for one. */
const RUN_ON = /(?<=\))(?:[.:]\s?|\s)(?=\p{Lu})/gu;
const ALIAS = / (?:-|a\.?k\.?a\.?|alias) |(?<=\p{L})\/(?=\p{Lu})/iu;
/**
 * Punctuation at the end of a name. The lookbehind matches backwards, as a forward search would take quadratic time.
 */
const TRAILING_MARKS = /$(?<=((?:[ :,]| \.|(?<=\p{Ll}{3})\.)*))/u;
const TITLE = /^(?:mr|mrs|ms|dr)\.?$/i;

/** Each relative is `{relative: {name, aliases}, relationship}`. The aliases serve only to find a hero to link to. */
export function readRelatives(text: string, report: AddNote): Facts[] {
  const closed = closeParentheses(text);
  if (closed !== text) report("corrected", "A parenthesis is never closed, so it ends with its item.");
  const relatives = splitGroups(closed).flatMap((items) => fillInKinships(items.flatMap(splitRunOn).map(readRelative)));
  const named = relatives.filter(({ name, remarks }) => !isDescription(name) && !isGroup(name, remarks));

  const described = relatives.length - named.length;
  if (described > 0) {
    const what = described === 1 ? "A relative is" : `${described} entries are`;
    report("dropped", `${what} described but not named, and a description is no identity.`);
  }
  if (named.some(({ kinship }) => !kinship?.relationship)) {
    report("not-understood", "A relative has no relationship that can be read, and is kept without one.");
  }
  return named.map(({ name, remarks, kinship }) => ({
    relative: { name, aliases: remarks },
    ...(kinship?.relationship && { relationship: kinship.relationship }),
  }));
}

/** `A (wife) B (son)` is two people, but `Harold (Hal) Jordan (cousin)` is one. */
function splitRunOn(item: string): string[] {
  const isComplete = (piece: string): boolean => readRelative(piece).kinship !== undefined || /deceased/i.test(piece);
  return rejoined(splitOutside(item.replace(RUN_ON, "\n"), "\n"), " ", (_, before) => !isComplete(before));
}

function readRelative(item: string): Relative {
  let outside = "";
  let inside = "";
  let depth = 0;
  for (const character of item) {
    if (character === "(" || character === ")") {
      depth = Math.max(0, depth + (character === "(" ? 1 : -1));
      inside += ",";
      outside += " ";
    } else if (depth > 0) inside += character;
    else outside += character;
  }
  const [name = "", ...aliases] = outside.replace(/^[^:]*:(?=.*\p{L})/u, "").split(ALIAS);
  const remarks = [...aliases, ...inside.split(/[,;]|(?<=\p{Ll}{3})\. | ?- |-(?=deceased)/u)]
    .map((remark) => remark.trim().replace(/^(?:a\.?k\.?a\.?|alias) /i, ""))
    .filter((remark) => remark !== "");
  return { name: tidyName(name), remarks, kinship: readKinship(remarks) };
}

function tidyName(text: string): string {
  const name = text.replace(/\s+/g, " ").replace(/^ ?(?:and |& |formerly )?/, "");
  const tail = TRAILING_MARKS.exec(name)?.[1] ?? "";
  return name.slice(0, name.length - tail.length).replace(/^["']([^"']+)["']$/, "$1");
}

/**
 * Fills in missing relationships within a group. In `Ann, Bo (sisters)` Ann is a sister too, and in `Ann (deceased),
 * wife` she is the wife.
 */
function fillInKinships(relatives: readonly Relative[]): Relative[] {
  const result: Relative[] = [];
  let waiting: Relative[] = [];
  for (const relative of relatives) {
    const previous = waiting.at(-1);
    if (previous?.remarks.length && relative.remarks.length === 0 && isOnlyKinship(relative.name)) {
      previous.kinship = readKinship([relative.name]);
      waiting = [];
      continue;
    }
    const people = isMissing(relative.name) ? [] : splitCouple(relative);
    result.push(...people);
    if (relative.kinship?.isPlural) for (const other of waiting) other.kinship = relative.kinship;
    if (relative.kinship) waiting = [];
    else waiting.push(...people);
  }
  return result;
}

function splitCouple(relative: Relative): Relative[] {
  const names = relative.name.split(/ (?:and|&|\/) /);
  const isOneDescription = isDescription(names[0] ?? "") && names.every(isDescription);
  if (names.length === 1 || isOneDescription || isGroup(relative.name, relative.remarks)) return [relative];
  const surname = relative.name.split(" ").at(-1);
  return names.map((name) => ({
    name: TITLE.test(name) ? `${name} ${surname}` : tidyName(name),
    remarks: [],
    kinship: relative.kinship,
  }));
}
