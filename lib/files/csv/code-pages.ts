// Guesses the code page of text that is not Unicode, by reading its words in each and counting those that no language
// would write. The same bytes are "Jiří Dvořák" in windows-1250, which is Czech, and "Jiøí Dvoøák" in windows-1252,
// which is no Western language.

import { analyse } from "chardet";
import iconv from "iconv-lite";
import type { Pacer } from "../pacer.ts";
import { BALTIC, CENTRAL, couldWrite, type Language, TURKISH, WESTERN } from "./languages.ts";

const USUAL = "windows-1252";

/** If two fit equally well, the earlier is chosen. */
const LATIN_CODE_PAGES = new Map<string, readonly Language[]>([
  [USUAL, WESTERN],
  ["windows-1250", CENTRAL],
  ["windows-1254", TURKISH],
  ["iso-8859-2", CENTRAL],
  ["windows-1257", BALTIC],
  ["macintosh", WESTERN],
  ["cp850", WESTERN],
  ["cp852", CENTRAL],
]);

/** Character sequences that are typical of text decoded with the wrong code page. */
const MOJIBAKE = new RegExp(
  [
    /[\uFFFD\x80-\x9f\u2500-\u25ff\uff61-\uff9f\p{Co}ˇ˘˙˛˝]/u, // no character, a box, or one that is hardly used
    /(?<=\p{L})[¡-©«-±³¶-¹¼-¿‚ƒ„†‡ˆ‰‹˜•÷]+(?=\p{L})/u, // a symbol in a word
    /(?<=\p{L}{3})[±³¶¹¼¾¿]|(?<!\p{L})[£¥¦¬¯³¹¾](?=\p{Ll}{2})/u, // one that does not end or start a word
    /(?<=\p{Ll})(?!\p{ASCII})\p{Lu}/u, // a capital after a small letter
    /(?<=\p{sc=Cyrillic})[a-zA-Z]|(?<=[a-z])[^\P{L}\p{sc=Latin}µ]/u, // two scripts in a word
    /(?<=[À-ÿ]{3})[À-ÿ]/u, // accents alone
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

/** `words` are the file's words that have a byte above ASCII, with each byte as one character. */
export async function guessCodePage(words: readonly string[], pacer: Pacer): Promise<string> {
  // A Latin word has an accent here and there; in other scripts nearly every byte is above ASCII.
  const isOtherScript = words.filter((word) => /[\x80-\xff]{3}/.test(word)).length > words.length / 3;
  const others = isOtherScript ? otherScriptCodePages(Buffer.from(words.join(" "), "latin1")) : [];
  const sample = Buffer.from([...new Set(words)].join(" "), "latin1");
  const usual = iconv.decode(sample, USUAL).split(" ");

  let best = { name: USUAL, faults: Infinity };
  for (const name of [...others, ...LATIN_CODE_PAGES.keys()]) {
    const text = iconv.decode(sample, name);
    const languages = LATIN_CODE_PAGES.get(name);
    const faults =
      (text.match(MOJIBAKE)?.length ?? 0) + (languages ? unwritable(text.split(" "), languages, usual) : 0);
    if (faults < best.faults) best = { name, faults };
    await pacer.pause();
  }
  return best.name;
}

/**
 * How many words the languages cannot account for. A Western file may mix its languages, as a list of names does. Any
 * other code page must account by one language for all the words that it reads differently from the usual one.
 */
function unwritable(words: readonly string[], languages: readonly Language[], usual: readonly string[]): number {
  const isWestern = (word: string): boolean => WESTERN.some((language) => couldWrite(language, word));
  if (languages === WESTERN) return words.filter((word) => !isWestern(word)).length;
  const open = words.filter((word, index) => word !== usual[index] || !isWestern(word));
  return Math.min(...languages.map((language) => open.filter((word) => !couldWrite(language, word, true)).length));
}

function otherScriptCodePages(sample: Buffer): string[] {
  const detected = analyse(sample)
    .filter(
      ({ name, confidence }) => confidence > 10 && !/^(UTF|ISO-2022|ISO-8859-[129]$|windows-125[0247])/.test(name),
    )
    .map(({ name }) => name.toLowerCase());
  return [...detected, "windows-1251", "shift_jis", "cp949", "gb18030"].filter((name) => iconv.encodingExists(name));
}
