import type { ReactNode } from "react";
import type { Matrix } from "../../lib/features/heroes/queries/shapes.ts";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { countOf, formatNumber, HEROES } from "../_lib/format.ts";
import { type Pair, pairsOf } from "./matrix-pairs.ts";
import styles from "./powers.module.css";

function Pairs({ title, pairs }: { title: string; pairs: readonly Pair[] }): ReactNode {
  if (pairs.length === 0) return null;
  return (
    <div>
      <h3>{title}</h3>
      <ul className={styles.notes}>
        {pairs.map(({ labels, together, expected, href }) => (
          <li key={href}>
            <SiteLink href={href}>{labels.join(" and ")}</SiteLink>
            <p className="muted">
              {countOf(together, HEROES)}, where chance would give {formatNumber(expected)}
            </p>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** The extremes of the matrix, in words. */
export function MatrixNotes({ matrix }: { matrix: Matrix }): ReactNode {
  const pairs = pairsOf(matrix);
  return (
    <div className="stack">
      <Pairs title="Closest companions" pairs={pairs.filter(({ correlation }) => correlation > 0).slice(0, 7)} />
      <Pairs
        title="Seldom seen together"
        pairs={pairs
          .filter(({ correlation }) => correlation < 0)
          .reverse()
          .slice(0, 4)}
      />
    </div>
  );
}
