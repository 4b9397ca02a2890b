import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Character } from "../../../lib/features/heroes/queries/shapes.ts";
import { colourOf, hasFixedColours } from "../../_lib/colours.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { Swatch } from "../ui/swatch.tsx";
import { debutOf, formatHeight, formatWeight, heroesWith, publishersOf } from "./hero-text.ts";

/** How to show one fact about a character. It gives undefined where the fact is not on record. */
type Fact = (facts: Character) => ReactNode;

function FilterLink({ field, value, text }: { field: string; value: string; text: string }): ReactNode {
  return (
    <span style={{ display: "block" }}>
      {hasFixedColours(field) && <Swatch colour={colourOf(field, value)} />}{" "}
      <SiteLink href={heroesWith(field, value)}>{text}</SiteLink>
    </span>
  );
}

function category(field: "alignment" | "gender" | "race" | "eye-color" | "hair-color" | "skin-color"): Fact {
  return ({ [field]: value }) => value && <FilterLink field={field} value={value} text={label(value)} />;
}

function publishers(facts: Character): ReactNode {
  const names = publishersOf(facts);
  if (names.length === 0) return undefined;
  return names.map((name) => <FilterLink key={name} field="publisher" value={name} text={name} />);
}

/** Every fact by its label, the most important first. */
export const FACTS = {
  "Real name": (facts) => facts["full-name"]?.join("; "),
  Publisher: publishers,
  Alignment: category("alignment"),
  Race: category("race"),
  Gender: category("gender"),
  Height: ({ height }) => (height === undefined ? undefined : formatHeight(height)),
  Weight: ({ weight }) => (weight === undefined ? undefined : formatWeight(weight)),
  Debut: debutOf,
  Eyes: category("eye-color"),
  Hair: category("hair-color"),
  Skin: category("skin-color"),
  "First appearance": (facts) => facts["first-appearance"],
  Birthplace: (facts) => facts["place-of-birth"],
  Occupation: ({ occupation }) => occupation?.join("; "),
  Base: ({ base }) => base?.join("; "),
  Weapons: ({ weapons }) => weapons?.join("; "),
  Aliases: ({ aliases }) => aliases?.join("; "),
  "Alter egos": (facts) => facts["alter-egos"]?.join("; "),
} satisfies Record<string, Fact>;

export type FactName = keyof typeof FACTS;
