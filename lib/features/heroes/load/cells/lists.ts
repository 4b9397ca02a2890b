import { isMissing } from "./missing.ts";

/** What follows a comma without starting a new item. */
const SUFFIX = /^(?:jr|sr|inc|ltd|esq|m\.d|ph\.d)\b\.?\s*(?:\(|$)/i;

/** Bullets that separate items. U+FFFD is what a bullet becomes in a file that was saved in the wrong encoding. */
const BULLET = /\s[·•\uFFFD]\s/g;

/** Closes each parenthesis that is never closed, before the next semicolon or parenthesis. */
export function closeParentheses(text: string): string {
  const open: number[] = [];
  for (const { 0: mark, index } of text.matchAll(/[()]/g)) {
    if (mark === "(") open.push(index);
    else open.pop();
  }
  const unclosed = new Set(open);
  return text.replace(/\([^;(]*/g, (part: string, index: number) =>
    unclosed.has(index) ? `${part.trimEnd()})` : part,
  );
}

/** The pieces between the separators that are outside parentheses, trimmed. */
export function splitOutside(text: string, separators: string): string[] {
  const pieces: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === "(") depth++;
    else if (character === ")") depth = Math.max(0, depth - 1);
    else if (depth === 0 && separators.includes(character)) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start)]
    .map((piece) => piece.replace(/\s+/g, " ").trim())
    .filter((piece) => piece !== "");
}

type Continues = (piece: string, before: string) => boolean;

/** Joins a piece to the one before it, with `gap` between, wherever `continues` says that the two are one item. */
export function rejoined(pieces: readonly string[], gap: string, continues: Continues): string[] {
  const items: string[] = [];
  pieces.forEach((piece, index) => {
    items.push(index > 0 && continues(piece, pieces[index - 1]) ? `${items.pop()}${gap}${piece}` : piece);
  });
  return items;
}

/** Splits at semicolons, then at commas, outside parentheses: `A, B; C (x, y)` gives `[["A", "B"], ["C (x, y)"]]`. */
export function splitGroups(text: string, continues: Continues = () => false): string[][] {
  return splitOutside(closeParentheses(text).replace(BULLET, ";"), ";\n").map((group) =>
    rejoined(splitOutside(group, ","), ", ", (piece, before) => SUFFIX.test(piece) || continues(piece, before)),
  );
}

const distinctItems = (groups: string[][]): string[] => [...new Set(groups.flat())].filter((item) => !isMissing(item));

export const splitList = (text: string): string[] => distinctItems(splitGroups(text));

const US_STATES = new Set(
  `Alabama,Alaska,Arizona,Arkansas,California,Colorado,Connecticut,Delaware,Florida,Georgia,Hawaii,Idaho,Illinois,Indiana,
  Iowa,Kansas,Kentucky,Louisiana,Maine,Maryland,Massachusetts,Michigan,Minnesota,Mississippi,Missouri,Montana,Nebraska,
  Nevada,New Hampshire,New Jersey,New Mexico,New York,North Carolina,North Dakota,Ohio,Oklahoma,Oregon,Pennsylvania,
  Rhode Island,South Carolina,South Dakota,Tennessee,Texas,Utah,Vermont,Virginia,Washington,West Virginia,Wisconsin,
  Wyoming,D.C.`.split(/,\s*/),
);

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const regionNames = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
const COUNTRIES = new Set([
  ...LETTERS.flatMap((first) => LETTERS.map((second) => regionNames.of(first + second))),
  ...["England", "Scotland", "Wales", "USA", "U.S.", "U.S.A."],
]);

const isRegion = (text: string): boolean => US_STATES.has(text) || COUNTRIES.has(text) || /^[A-Z]{2}$/.test(text);

/** As `splitList`, but `Chicago, Illinois` is one place. */
export function splitPlaces(text: string): string[] {
  return distinctItems(splitGroups(text, (piece, before) => isRegion(piece) && !COUNTRIES.has(before)));
}
