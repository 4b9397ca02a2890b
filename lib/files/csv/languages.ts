// Just enough spelling to tell a word from the same bytes in the wrong code page.

export interface Language {
  /** Matches a word that has only this language's letters. */
  readonly alphabet: RegExp;
  /** Matches what its words do not have. */
  readonly never?: RegExp;
}

const language = (letters: string, never?: RegExp): Language => ({ alphabet: new RegExp(`^[a-z${letters}]+$`), never });

export const WESTERN: readonly Language[] = [
  language("äöüßé"), // German
  language("áéèëïóöü", /è(?!$|[^aeiou]{1,2}e)/), // Dutch
  language(
    "àâæçéèêëîïôœùûüÿ",
    /è(?!s$|[^aeiou]{1,3}e)|ê(?![^aeiou]{1,2}[eéaiou]|ts?$)|(?<!o)ù|ç(?![aâou])|(?<![obdfmrs])û|æ(?![a-z]{2})|(?<![ao])î(?![lnt])|à./,
  ), // French
  language("àèéìòóù", /[àèéìòóù]./), // Italian
  language("áéíñóúü", /[áéíóú].*[áéíóú]|ñ(?![aeiouáéíóú])|(?<!g)ü/), // Spanish
  language("àçèéíïòóúü", /[àèéíòóú].*[àèéíòóú]|^è|è(?:[aeo]|.*k)|k.*è|ç[^aouàó]/), // Catalan
  language("àáâãçéêíóôõúü", /ã(?![oeis]|$)|õ(?!e)|ç(?![aouãõáóú])|[áéêíóú].*[áéêíóú]|[kwy].*ê|ê.*[kwy]/), // Portuguese
  language("åæøäöéü", /[aiouy]ø|ø[aou]|æ$(?<![nrlf]æ)|[iaou]æ/), // Danish, Norwegian and Swedish
  language("áæðéíóöúýþ", /[cqwz]|^ð|þ(?![aeiouyáæéíóöúýjrv])|[aeiouy]þ|ý.*ý|ý$|[aeiou].*ý(?!r)|ð.*ý/), // Icelandic
  language("äöõüšž", /[cfqwyz].*õ|õ.*[cfqwyz]|[aeiou].*õ$/), // Finnish and Estonian
  language("áéíóú"), // Irish
];

export const CENTRAL: readonly Language[] = [
  language("áčďéěíňóřšťúůýž", /(?<![bdfmnptv])ě|^ů|[^aeiouyáéěíóúůý]ř[^aeiouyáéěíóúůýb]|ů[aeiou]/), // Czech
  language("áäčďéíĺľňóôŕšťúýž", /(?<![bdhkstvz])[ĺŕ]|[ĺŕ](?:$|[aeiou])/), // Slovak
  language("ąćęłńóśźż", /[ńćś][aeiouyąę]|^[ąęń]|[qvx]/), // Polish
  language("áéíóöőúüű"), // Hungarian
  language("čćđšž", /[qwxy]/), // Croatian and Slovene
  language("ăâîşţ", /ăo|[kqwy]/), // Romanian
];

export const TURKISH: readonly Language[] = [language("âçğıîöşûü", /^ğ|[qwx]/)];

export const BALTIC: readonly Language[] = [
  language("ąčęėįšųūž", /[qwx]/), // Lithuanian
  language("āčēģīķļņšūž", /[qwxy]/), // Latvian
];

/** Letters, but for the signs of ordinals and of micro, which belong to no language. */
const WORD = /[^\P{L}ªºµ]+/gu;

/**
 * Whether the language could have each word in `text`. With `needsVowel`, a word such as the `Ł` that the wrong code
 * page makes of `£` does not pass.
 */
export function couldWrite({ alphabet, never }: Language, text: string, needsVowel = false): boolean {
  const words = text.replaceAll("İ", "i").toLowerCase().match(WORD) ?? [];
  return words.every((word) => {
    if (/^[a-z]+$/.test(word)) return true;
    const canBeSaid = !needsVowel || (word.length > 1 && /[aeiouyır]/.test(word.normalize("NFD")));
    return canBeSaid && alphabet.test(word) && !never?.test(word);
  });
}
