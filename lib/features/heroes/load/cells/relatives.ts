import { isDescription, isOnlyATie, readTie, type Tie } from "./kinship.ts";
import { closeParentheses, rejoined, splitGroups, splitOutside } from "./lists.ts";
import { isMissing } from "./missing.ts";
import type { Facts, Report } from "../types.ts";

interface Entry {
  readonly name: string;
  /** What stands in parentheses or after `a.k.a.`: aliases, the relationship, `deceased`. */
  readonly remarks: string[];
  tie: Tie | undefined;
}

/** A name that follows a closing parenthesis with no separator, or with a full stop or colon for one. */
const RUN_ON = /(?<=\))(?:[.:]\s?|\s)(?=\p{Lu})/gu;
const ALIAS = / (?:-|a\.?k\.?a\.?|alias) |(?<=\p{L})\/(?=\p{Lu})/iu;
/** Read backwards from the end, as a search forwards would take quadratic time on a long run of them. */
const TRAILING_MARKS = /$(?<=((?:[ :,]| \.|(?<=\p{Ll}{3})\.)*))/u;
const TITLE = /^(?:mr|mrs|ms|dr)\.?$/i;

/** Each relative is `{relative: {name, aliases}, relationship}`. The aliases serve only to find a hero to link to. */
export function readRelatives(text: string, report: Report): Facts[] {
  const closed = closeParentheses(text);
  if (closed !== text) report("corrected", "A parenthesis is never closed, so it ends with its item.");
  const entries = splitGroups(closed).flatMap((items) => shareTies(items.flatMap(splitRunOn).map(readEntry)));
  const named = entries.filter(({ name }) => !isDescription(name));

  const described = entries.length - named.length;
  if (described > 0) {
    const what = described === 1 ? "A relative is" : `${described} entries are`;
    report("dropped", `${what} described but not named, and a description is no identity.`);
  }
  if (named.some(({ tie }) => !tie?.relationship)) {
    report("not-understood", "A relative has no relationship that can be read, and is kept without one.");
  }
  return named.map(({ name, remarks, tie }) => ({
    relative: { name, aliases: remarks },
    ...(tie?.relationship && { relationship: tie.relationship }),
  }));
}

/** `A (wife) B (son)` is two people, but `Harold (Hal) Jordan (cousin)` is one. */
function splitRunOn(item: string): string[] {
  const isComplete = (piece: string): boolean => readEntry(piece).tie !== undefined || /deceased/i.test(piece);
  return rejoined(splitOutside(item.replace(RUN_ON, "\n"), "\n"), " ", (_, before) => !isComplete(before));
}

function readEntry(item: string): Entry {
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
  return { name: tidyName(name), remarks, tie: readTie(remarks) };
}

function tidyName(text: string): string {
  const name = text.replace(/\s+/g, " ").replace(/^ ?(?:and |& |formerly )?/, "");
  const tail = TRAILING_MARKS.exec(name)?.[1] ?? "";
  return name.slice(0, name.length - tail.length).replace(/^["']([^"']+)["']$/, "$1");
}

/** A plural relationship also covers the names before it that have none, and a bare `wife` the name before it. */
function shareTies(entries: readonly Entry[]): Entry[] {
  const result: Entry[] = [];
  let waiting: Entry[] = [];
  for (const entry of entries) {
    const previous = waiting.at(-1);
    if (previous?.remarks.length && entry.remarks.length === 0 && isOnlyATie(entry.name)) {
      previous.tie = readTie([entry.name]);
      waiting = [];
      continue;
    }
    const people = isMissing(entry.name) ? [] : splitCouple(entry);
    result.push(...people);
    if (entry.tie?.isPlural) for (const other of waiting) other.tie = entry.tie;
    if (entry.tie) waiting = [];
    else waiting.push(...people);
  }
  return result;
}

function splitCouple(entry: Entry): Entry[] {
  const names = entry.name.split(/ (?:and|&|\/) /);
  const isOneDescription = isDescription(names[0] ?? "") && names.every(isDescription);
  if (names.length === 1 || isOneDescription) return [entry];
  const surname = entry.name.split(" ").at(-1);
  return names.map((name) => ({
    name: TITLE.test(name) ? `${name} ${surname}` : tidyName(name),
    remarks: [],
    tie: entry.tie,
  }));
}
