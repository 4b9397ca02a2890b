/** The words for true and false in common languages, as people and spreadsheets write them. */
const LANGUAGES = [
  "true/false yes/no y/n t/f",
  "wahr/falsch ja/nein",
  "waar/onwaar ja/nee",
  "vrai/faux oui/non",
  "verdadero/falso sí/no",
  "verdadeiro/falso",
  "vero/falso",
].map((pairs) => `${pairs} 1/0`.split(" ").map((pair) => pair.split("/")));

const BOOLEANS = new Map(LANGUAGES.flat().flatMap((pair) => pair.map((word, side) => [word, side === 0] as const)));

export const readBoolean = (text: string): boolean | undefined => BOOLEANS.get(text.toLowerCase());

/** Whether all the words are true or false in one language. `ja` and `no` are not, so they must be something else. */
export const areBooleans = (words: readonly string[]): boolean =>
  LANGUAGES.some((pairs) => words.every((word) => pairs.flat().includes(word.toLowerCase())));
