import type { ReactNode } from "react";
import type { Character } from "../../../lib/features/heroes/queries/shapes.ts";
import { type FactName, FACTS } from "../../_components/hero/character-facts.tsx";
import styles from "./hero.module.css";

const ALL = Object.keys(FACTS) as FactName[];
/** A text longer than this gets two columns. */
const LONG = 48;

/** Those of a character's facts that are on record. */
export function FactList({ facts, only = ALL }: { facts: Character; only?: readonly FactName[] }): ReactNode {
  const known = only.map((name) => ({ name, value: FACTS[name](facts) })).filter(({ value }) => value !== undefined);
  if (known.length === 0) return null;
  return (
    <dl className={styles.facts}>
      {known.map(({ name, value }) => (
        <div key={name} className={typeof value === "string" && value.length > LONG ? styles.long : undefined}>
          <dt className="eyebrow">{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
