import type { ReactNode } from "react";
import { designEmblem, OUTLINES, PATTERNS } from "./emblem-design.ts";
import styles from "./emblem.module.css";

/** The shapes that all emblems share, drawn once in the layout to keep long lists light. */
export function EmblemShapes(): ReactNode {
  return (
    <svg className="visually-hidden" aria-hidden="true">
      <defs id="emblem-shapes">
        {OUTLINES.map((path, index) => (
          <clipPath key={path} id={`emblem-clip-${index}`}>
            <path id={`emblem-outline-${index}`} d={path} />
          </clipPath>
        ))}
        {PATTERNS.map((path, index) => (
          <path key={path} id={`emblem-pattern-${index}`} d={path} />
        ))}
      </defs>
    </svg>
  );
}

interface EmblemProps {
  name: string;
  size?: number;
  /** The top left corner, when the emblem is placed inside another SVG. */
  x?: number;
  y?: number;
}

/** A hero's badge, made from the name alone. It is decoration: the name belongs beside it. */
export function Emblem({ name, size = 32, x, y }: EmblemProps): ReactNode {
  const { outline, pattern, inks, monogram } = designEmblem(name);
  const shape = `#emblem-outline-${outline}`;
  return (
    <svg className={styles.emblem} viewBox="0 0 104 104" width={size} height={size} x={x} y={y} aria-hidden="true">
      <use href={shape} x="4" y="4" className={styles.shadow} />
      <use href={shape} fill={inks[0]} />
      <g clipPath={`url(#emblem-clip-${outline})`}>
        <use href={`#emblem-pattern-${pattern}`} fill={inks[1]} />
      </g>
      <use href={shape} className={styles.edge} />
      <text x="48" y="49" dy="0.36em" fontSize={[...monogram].length > 1 ? 44 : 58}>
        {monogram}
      </text>
    </svg>
  );
}
