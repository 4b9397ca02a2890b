import { type Edn, type EdnRecord, Keyword, printEdn } from "../../edn/index.ts";

/** Describes a kind of part: a component entity of which a hero has many, such as a rating or a team membership. */
export interface Part {
  readonly attributes: readonly string[];
  /** The attributes that tell one character's parts apart. */
  readonly key: readonly string[];
  /** The unique attribute that holds `partId`. */
  readonly identity: string;
}

export const STAT: Part = { attributes: ["stat/name", "stat/value"], key: ["stat/name"], identity: "hero.stat/id" };

export const MEMBERSHIP: Part = {
  attributes: ["team/name", "team/leader?", "team/former?"],
  key: ["team/name"],
  identity: "hero.team/id",
};

export const FAMILY_TIE: Part = {
  attributes: ["relative", "relationship"],
  key: ["relative", "relationship"],
  identity: "hero.relative/id",
};

/** By component attribute. */
export const PARTS: ReadonlyMap<string, Part> = new Map([
  ["stats", STAT],
  ["team-affiliation", MEMBERSHIP],
  ["relatives", FAMILY_TIE],
]);

const textOf = (value: Edn): string =>
  typeof value === "string" ? value : value instanceof Keyword ? value.text : printEdn(value);

/**
 * A part's unique id: the hero's name and the part's key, as in `Batman/speed` and `Batman/812/father`. A relative
 * appears by entity id, so that evicting the relative leaves no name behind.
 */
export function partId({ key }: Part, hero: string, facts: EdnRecord): string {
  const texts = key.flatMap((attribute) => (facts[attribute] === undefined ? [] : textOf(facts[attribute])));
  return [hero, ...texts].map((text) => text.replace(/[\\/]/g, "\\$&")).join("/");
}
