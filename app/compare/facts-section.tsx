import type { ReactNode } from "react";
import type { Character, Comparison } from "../../lib/features/heroes/queries/shapes.ts";
import { type FactName, FACTS } from "../_components/hero/character-facts.tsx";
import { HeroLink } from "../_components/hero/hero-link.tsx";
import { TeamNames } from "../_components/team/team-names.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { ScrollArea } from "../_components/ui/scroll-area.tsx";
import styles from "./compare.module.css";

function teams(facts: Character, former: boolean): ReactNode {
  const memberships = facts["team-affiliation"]?.filter((team) => (team["team/former?"] ?? false) === former);
  const names = memberships?.flatMap((team) => team["team/name"] ?? []) ?? [];
  return names.length === 0 ? undefined : <TeamNames names={names} />;
}

/** These run too long for a column. */
const LEFT_OUT: readonly string[] = ["Aliases", "Alter egos", "First appearance"] satisfies FactName[];

const ROWS = Object.entries({
  ...FACTS,
  Teams: (facts: Character) => teams(facts, false),
  "Former teams": (facts: Character) => teams(facts, true),
}).filter(([heading]) => !LEFT_OUT.includes(heading));

export function FactsSection({ heroes }: Pick<Comparison, "heroes">): ReactNode {
  const rows = ROWS.map(([heading, show]) => ({ heading, cells: heroes.map(({ facts }) => show(facts)) })).filter(
    ({ cells }) => cells.some((cell) => cell !== undefined),
  );
  if (rows.length === 0) return null;
  return (
    <Section id="facts" title="The tale of the tape">
      <ScrollArea label="Facts side by side">
        <table className={`table ${styles.facts}`} style={{ minWidth: `${5 + heroes.length * 7.5}rem` }}>
          <thead>
            <tr>
              <th scope="col">Fact</th>
              {heroes.map(({ name }) => (
                <th key={name} scope="col">
                  <HeroLink name={name} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ heading, cells }) => (
              <tr key={heading}>
                <th scope="row">{heading}</th>
                {cells.map((cell, place) => (
                  <td key={place}>{cell ?? <span className="muted">–</span>}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </ScrollArea>
    </Section>
  );
}
