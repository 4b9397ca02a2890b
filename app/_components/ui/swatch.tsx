import type { ReactNode } from "react";

export function Swatch({ colour }: { colour: string }): ReactNode {
  return (
    <svg width="10" height="10" aria-hidden="true" style={{ flex: "none" }}>
      <circle cx="5" cy="5" r="5" fill={colour} />
    </svg>
  );
}

export function Legend({ entries }: { entries: readonly { label: string; colour: string }[] }): ReactNode {
  return (
    <ul className="cluster small" style={{ gap: "0 var(--space-4)" }}>
      {entries.map(({ label, colour }) => (
        <li key={label}>
          <Swatch colour={colour} /> {label}
        </li>
      ))}
    </ul>
  );
}
