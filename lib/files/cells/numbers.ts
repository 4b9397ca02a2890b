// Reads numbers as people write them in tables, with either a point or a comma as the decimal mark.
//
//   number   = [sign] (whole [mark digits] | mark digits) [exponent]
//   whole    = digits
//            | 1 to 3 digits, then groups of 3              1,234,567   1.234.567   1 234 567   1'234'567
//            | 1 or 2 digits, groups of 2, a group of 3     12,34,567, as in India
//   sign     = "+" | "-" | "−"                              or a "-" at the end, as in ledgers
//   exponent = ("e" | "E") ["+" | "-"] digits
//
// Whichever of "." and "," is not the decimal mark may separate groups, so 1,234 is a number under both.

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

/** The decimal mark that most of the unambiguous numbers use. Undefined if there are none. */
export function detectDecimalMark(texts: Iterable<string>): DecimalMark | undefined {
  const counts = { ".": 0, ",": 0, either: 0 };
  for (const text of texts) {
    const mark = markOf(text);
    if (mark) counts[mark]++;
  }
  if (counts["."] + counts[","] === 0) return undefined;
  return counts[","] > counts["."] ? "," : ".";
}
