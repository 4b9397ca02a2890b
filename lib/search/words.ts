const IDEOGRAPH = String.raw`[\p{sc=Han}\p{sc=Hiragana}]`;
const RUN = String.raw`(?:(?!${IDEOGRAPH})[\p{L}\p{N}\p{M}_]){1,255}`;
const JOINER = String.raw`(?:(?<=\p{L})['’.](?=\p{L})|(?<=\p{N})[.,](?=\p{N}))`;
const STANDARD_WORD = new RegExp(`${IDEOGRAPH}|${RUN}(?:${JOINER}${RUN}){0,20}`, "gu");
const PLAIN_WORD = new RegExp(`${IDEOGRAPH}|${RUN}`, "gu");

/** As Lucene's standard analyser: lower case, no stemming, no stop words; `Ember's` and `3.5` are one word each. */
export function standardWords(text: string): string[] {
  return text.toLowerCase().match(STANDARD_WORD) ?? [];
}

/** Letters that Unicode does not decompose into a base and an accent. */
const FOLDED: Readonly<Record<string, string>> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };

/** Words without case, accents or apostrophes. */
export function plainWords(text: string): string[] {
  if (/^[ -~]*$/.test(text))
    return (
      text
        .toLowerCase()
        .replaceAll("'", "")
        .match(/[a-z\d]{1,255}/g) ?? []
    );
  const folded = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f'’]/g, "")
    .replace(/[ßæœøłđıς_]/g, (letter) => FOLDED[letter] ?? " ");
  return folded.match(PLAIN_WORD) ?? [];
}
