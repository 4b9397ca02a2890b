/** Pairs of words for true and false, as spreadsheets write them in common languages. */
const PAIRS =
  "true/false yes/no y/n t/f 1/0 wahr/falsch vrai/faux verdadero/falso verdadeiro/falso vero/falso waar/onwaar ja/nein ja/nee oui/non sí/no";

const BOOLEANS = new Map(
  PAIRS.split(" ").flatMap((pair) => pair.split("/").map((word, side) => [word, side === 0] as const)),
);

export const readBoolean = (text: string): boolean | undefined => BOOLEANS.get(text.toLowerCase());
