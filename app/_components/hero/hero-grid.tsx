import type { ReactNode } from "react";
import styles from "./hero-link.module.css";
import { HeroLink } from "./hero-link.tsx";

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
