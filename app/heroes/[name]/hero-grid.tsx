import type { ReactNode } from "react";
import { HeroLink } from "../../_components/hero-link.tsx";
import styles from "./hero.module.css";

export function HeroGrid({ names }: { names: readonly string[] }): ReactNode {
  return (
    <ul className={styles.members}>
      {names.map((name) => (
        <li key={name}>
          <HeroLink name={name} />
        </li>
      ))}
    </ul>
  );
}
