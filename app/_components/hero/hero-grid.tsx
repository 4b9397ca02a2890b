import type { ReactNode } from "react";
import { HeroLink } from "./hero-link.tsx";
import styles from "./hero-link.module.css";

/** Heroes in columns. Inside a chart's frame, `tips` are their tooltips. */
export function HeroGrid({ names, tips }: { names: readonly string[]; tips?: readonly string[] }): ReactNode {
  return (
    <ul className={`plain-list small ${styles.grid}`}>
      {names.map((name, place) => (
        <li key={name} data-tip={tips?.[place]}>
          <HeroLink name={name} />
        </li>
      ))}
    </ul>
  );
}
