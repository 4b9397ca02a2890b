import type { Keyword } from "../../../../edn/index.ts";
import { toKeyword } from "../../labels.ts";

const words = (text: string): string => text.trim().split(/\s+/).join("|");

const KIN = words(`father mother parent son daughter child brother sister sibling husband wife spouse uncle aunt nephew
  niece cousin ancestor descendant relative twin clone creator creation offspring guardian ward mate consort lover
  partner fianc[eé]e? widow widower template counterpart heir host symbiote family`);

const QUALIFIERS = words(`great grand step half ex god foster adoptive adopted biological paternal maternal former late
  alleged possible distant twin older elder younger oldest eldest youngest first second third 1st 2nd 3rd genetic
  surrogate estranged partial illegitimate future`);

const KINSHIP = `((?:(?:${QUALIFIERS})[- ]?){0,5}(?:${KIN}))(s?)((?:[- ]in[- ]law)?)(s?)`;
const HAS_KINSHIP = new RegExp(`(?<!\\p{L}['’]?)${KINSHIP}(?!\\p{L}|['’]s)`, "iu");
/** A relative's relative, as in `son's clone`. */
const POSSESSIVE = new RegExp(`(?<!\\p{L})(${KIN})['’]s $`, "iu");
const ONLY_KINSHIP = new RegExp(`^${KINSHIP}\\.?$`, "iu");

/** Irregular plurals, and misspellings that are common enough to split a relationship in two. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/children/gi, "childs"],
  [/\bwives\b/gi, "wifes"],
  [/\bbrethren\b/gi, "brothers"],
  [/neice/gi, "niece"],
  [/\bdesc?end[ae]nt/gi, "descendant"],
  [/["“”]/g, ""],
];

const STATUS = /\b(?:deceased|dead|status|unknown|unnamed|unrevealed|separated|divorced|estranged|formerly)\b/i;
const VAGUE = new RegExp(
  `\\b(?:${words("unnamed unidentified unknown unrevealed undisclosed others? numerous various several many none inapplicable deceased")})\\b`,
  "i",
);
const COUNTED = /^(?:an?|one|two|three|four|five|six|seven|eight|nine|ten|\d+|his|her|their) \p{Ll}/iu;

/**
 * Matches a phrase that is not a name: it starts with two lower-case words, or has three in a row. `van der` is
 * allowed.
 */
const PROSE = /^(?!van |von |de )(?:\p{Ll}\S* ){2}|(?: \p{Ll}\S*){3}/u;

export interface Kinship {
  readonly relationship: Keyword | undefined;
  /** As in `A, B (brothers)`. */
  readonly isPlural: boolean;
}

const respelled = (text: string): string => RESPELLINGS.reduce((result, [from, to]) => result.replace(from, to), text);

/** The relationship among a relative's remarks, such as `Cyclops`, `father` and `deceased`. It is in the singular. */
export function readKinship(remarks: readonly string[]): Kinship | undefined {
  const texts = remarks.map(respelled);
  // `Brother Voodoo` is an alias, so a capitalised phrase counts only if it is nothing but a relationship.
  const known =
    texts.find((text) => ONLY_KINSHIP.test(text)) ??
    texts.find((text) => HAS_KINSHIP.test(text) && /(?:^|[ -])\p{Ll}/u.test(text));
  const match = HAS_KINSHIP.exec(known ?? "");
  const [, tie, plural, inLaw, pluralAfter] = match ?? [];
  if (tie) {
    const joined = tie.replace(
      /\b(step|grand|god)[- ](?=father|mother|parent|son|daughter|child|brother|sister|uncle|aunt|nephew|niece)/gi,
      "$1",
    );
    const owner = POSSESSIVE.exec(known?.slice(0, match?.index) ?? "")?.[1];
    return {
      relationship: toKeyword(joined + inLaw + (owner ? ` of ${owner}` : "")),
      isPlural: Boolean(plural || pluralAfter),
    };
  }
  const other = texts.find((text) => /^[^\p{Lu}\s]+(?: [^\p{Lu}\s]+)?$/u.test(text) && !STATUS.test(text));
  return other === undefined ? undefined : { relationship: toKeyword(other), isPlural: false };
}

const GROUP = /\b(?:family(?: tree)?|families|genealogy|relatives)$|^(?:the )?(?:clan|list of|see) /i;
const GROUP_REMARK = /^(?:more|other|further) relatives$/i;

/** Whether an entry stands for a list of people, as `Summers and Grey Family Tree` and `Clan Akkaba` do. */
export function isGroup(name: string, remarks: readonly string[]): boolean {
  return GROUP.test(name) || remarks.some((remark) => GROUP_REMARK.test(remark));
}

export const isOnlyKinship = (text: string): boolean => ONLY_KINSHIP.test(respelled(text));

/** Whether the text describes someone, as `unnamed mother` and `two sons` do, instead of naming them. */
export function isDescription(text: string): boolean {
  if (!/\p{L}/u.test(text) || isOnlyKinship(text)) return true;
  if (VAGUE.test(text) && !/\bthe (?:unknown|other)\b/i.test(text)) return true;
  const tie = HAS_KINSHIP.exec(respelled(text))?.[0];
  if (tie !== undefined && (/^\p{Ll}/u.test(tie) || /^(family|twins)$/i.test(tie))) return true;
  return COUNTED.test(text) || PROSE.test(text) || (/^\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text));
}
