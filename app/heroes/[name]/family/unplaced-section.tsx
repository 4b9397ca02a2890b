import type { ReactNode } from "react";
import { label } from "../../../../lib/features/heroes/labels.ts";
import type { Family } from "../../../../lib/features/heroes/queries/family/shapes.ts";
import { SiteLink } from "../../../_components/ui/navigation.tsx";
import { Section } from "../../../_components/ui/page-parts.tsx";
import { familyHref } from "../../../_lib/urls.ts";
import styles from "./family.module.css";

const REASONS = {
  "no-generation": { title: "No known generation", lead: "An ancestor or a plain relative could be in any row." },
  contradiction: {
    title: "At odds with the tree",
    lead: "Closer ties put these people in other rows, or two people share a name.",
  },
};

/** Lists the ties that the tree cannot show, so that none is lost. */
export function UnplacedSection({ ties }: { ties: Family["unplaced"] }): ReactNode {
  if (ties.length === 0) return null;
  return (
    <Section id="unplaced" title="Ties that could not be placed">
      <div className="columns halves">
        {Object.entries(REASONS).map(([reason, { title, lead }]) => {
          const own = ties.filter((tie) => tie.reason === reason);
          return (
            own.length > 0 && (
              <div key={reason} className="stack" style={{ gap: "var(--space-2)" }}>
                <h3>{title}</h3>
                <p className="small muted">{lead}</p>
                <ul className={styles.unplaced} aria-label={title}>
                  {own.map(({ from, to, relationship }) => (
                    <li key={`${from} ${to} ${relationship}`}>
                      <SiteLink href={familyHref(to)}>{to}</SiteLink>, {label(relationship).toLowerCase()} of{" "}
                      <SiteLink href={familyHref(from)}>{from}</SiteLink>
                    </li>
                  ))}
                </ul>
              </div>
            )
          );
        })}
      </div>
    </Section>
  );
}
