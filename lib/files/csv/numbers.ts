export type DecimalMark = "." | ",";

function numberPattern(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${group} '’\\u00a0\\u202f\\u2009]\\d{3})+|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3}`;
  return new RegExp(`^[-+−]?(?:(?:\\d+|${grouped})(?:[${decimal}]\\d+)?|[${decimal}]\\d+)(?:[eE][-+]?\\d+)?$`);
}

const PATTERNS = { ".": numberPattern(".", ","), ",": numberPattern(",", ".") };

/** Folds full-width digits, and moves a ledger's trailing minus to the front. */
const usualForm = (text: string): string =>
  /[０-９]|-$/.test(text) ? text.normalize("NFKC").replace(/^(.+)-$/, "-$1") : text;

const isNumber = (text: string, mark: DecimalMark): boolean => PATTERNS[mark].test(usualForm(text));

export const looksNumeric = (text: string): boolean => isNumber(text, ".") || isNumber(text, ",");

/** The number as JavaScript writes one: `-1.234,50` gives `-1234.50`. Undefined if it is no number with this mark. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  if (!isNumber(text, mark)) return undefined;
  return usualForm(text).replace(/[^-+\deE]/g, (character) =>
    character === mark ? "." : character === "−" ? "-" : "",
  );
}

export function readNumber(text: string, mark: DecimalMark): number | undefined {
  const value = Number(plainNumber(text, mark));
  return Number.isFinite(value) ? value : undefined;
}

/** The only mark with which `text` is a number; `either` if the two give different numbers, as for `1,234`. */
export function markOf(text: string): DecimalMark | "either" | undefined {
  if (!/[.,．，]/.test(text)) return undefined;
  const [point, comma] = [isNumber(text, "."), isNumber(text, ",")];
  if (point) return comma ? "either" : ".";
  return comma ? "," : undefined;
}

/** The mark that most of the telling numbers use. Undefined if none tells. */
export function detectDecimalMark(texts: Iterable<string>): DecimalMark | undefined {
  const counts = { ".": 0, ",": 0, either: 0 };
  for (const text of texts) {
    const mark = markOf(text);
    if (mark) counts[mark]++;
  }
  if (counts["."] + counts[","] === 0) return undefined;
  return counts[","] > counts["."] ? "," : ".";
}
