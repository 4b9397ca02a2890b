import type { ReactNode } from "react";
import type { Character } from "../../lib/features/heroes/queries/shapes.ts";
import { HeroLink } from "../_components/hero/hero-link.tsx";
import { describeCard, publishersOf } from "../_components/hero/hero-text.ts";
import { ParamLink } from "../_components/ui/navigation.tsx";
import { seriesColour } from "../_lib/colours.ts";
import styles from "./compare.module.css";

interface ComparedHeroProps {
  name: string;
  facts: Character;
  place: number;
  all: readonly string[];
}

/** A hero's card, in the colour that the hero has in the charts below. */
export function ComparedHero({ name, facts, place, all }: ComparedHeroProps): ReactNode {
  const card = {
    name,
    publisher: publishersOf(facts).at(0),
    alignment: facts.alignment,
    powers: facts.powers?.length ?? 0,
  };
  return (
    <li className={styles.heroCard} style={{ borderTopColor: seriesColour(place) }}>
      <HeroLink name={name} size={56} />
      <p className="small muted">{describeCard(card)}</p>
      <ParamLink
        className={styles.remove}
        aria-label={`Remove ${name}`}
        changes={{ hero: all.filter((other) => other !== name), from: null, to: null }}
      >
        ×
      </ParamLink>
    </li>
  );
}
