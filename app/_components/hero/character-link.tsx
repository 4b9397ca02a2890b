import type { ReactNode } from "react";
import { HeroLink } from "./hero-link.tsx";

/** Stands in for the emblem of someone who is not a hero. */
export function Silhouette({ size }: { size: number }): ReactNode {
  return (
    <svg viewBox="0 0 28 28" width={size} height={size} aria-hidden="true" style={{ flex: "none" }}>
      <circle cx="14" cy="14" r="13" fill="var(--paper-sunk)" />
      <path d="M14 6.5a4 4 0 1 0 .01 0M6.5 22a8 7.5 0 0 1 15 0a11 11 0 0 1-15 0" fill="var(--data-grey)" />
    </svg>
  );
}

/** A hero's link, or just the name of someone who has no page. */
export function CharacterLink({ name, hero }: { name: string; hero: boolean }): ReactNode {
  if (hero) return <HeroLink name={name} />;
  return (
    <span className="cluster" style={{ display: "inline-flex", flexWrap: "nowrap", lineHeight: 1.2 }}>
      <Silhouette size={28} />
      {name}
    </span>
  );
}
