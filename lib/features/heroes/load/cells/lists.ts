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

const splitAtSemicolons = (text: string): string[] => splitOutside(closeParentheses(text).replace(BULLET, ";"), ";\n");

/** Splits at semicolons, then at commas, outside parentheses: `A, B; C (x, y)` gives `[["A", "B"], ["C (x, y)"]]`. */
export function splitGroups(text: string): string[][] {
  return splitAtSemicolons(text).map((group) =>
    rejoined(splitOutside(group, ","), ", ", (piece) => SUFFIX.test(piece)),
  );
}

const distinctItems = (items: readonly string[]): string[] => [...new Set(items)].filter((item) => !isMissing(item));

export const splitList = (text: string): string[] => distinctItems(splitGroups(text).flat());

/** Splits at semicolons only, because a comma is part of an address: `Titans Tower, San Francisco` is one place. */
export const splitPlaces = (text: string): string[] => distinctItems(splitAtSemicolons(text));
