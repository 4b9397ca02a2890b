import { groups, sort } from "d3-array";
import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Tie } from "../../../lib/features/heroes/queries/shapes.ts";
import { CharacterLink } from "../../_components/hero/character-link.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { listOf } from "../../_lib/format.ts";
import styles from "./hero.module.css";

const roleOf = ({ as }: Tie): string => label(as).toLowerCase();

/** What one other character is to `name`, from both sides. */
function describe(name: string, ties: readonly Tie[]): string {
  const own = listOf(ties.filter(({ tie }) => !tie.endsWith("-of")).map(roleOf));
  const theirs = listOf(ties.filter(({ tie }) => tie.endsWith("-of")).map(roleOf));
  if (own === "") return `names ${name} as ${theirs}`;
  return own === theirs ? `each other’s ${own}` : own;
}

interface TieListProps {
  title: string;
  name: string;
  ties: readonly Tie[];
  /** It is the section's only list, and so needs no heading of its own. */
  alone: boolean;
}

function TieList({ title, name, ties, alone }: TieListProps): ReactNode {
  if (ties.length === 0) return null;
  const heroesFirst = sort(
    groups(ties, (tie) => tie.name),
    ([, [{ hero }]]) => !hero,
  );
  return (
    <div className="stack">
      {!alone && <h3>{title}</h3>}
      <ul className={styles.ties} aria-label={title}>
        {heroesFirst.map(([other, own]) => (
          <li key={other}>
            <CharacterLink name={other} hero={own[0].hero} />
            <span className="small muted">{describe(name, own)}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function tiesTitle(ties: readonly Tie[]): string {
  const has = (kind: string): boolean => ties.some(({ tie }) => tie.startsWith(kind));
  return !has("nemesis") ? "Relatives" : !has("relative") ? "Nemeses" : "Family and foes";
}

interface TiesSectionProps {
  name: string;
  ties: readonly Tie[];
  /** The page of the family tree. A namesake has none. */
  treeHref?: string;
}

export function TiesSection({ name, ties, treeHref }: TiesSectionProps): ReactNode {
  if (ties.length === 0) return null;
  const relatives = ties.filter(({ tie }) => tie.startsWith("relative"));
  const nemeses = ties.filter(({ tie }) => tie.startsWith("nemesis"));
  return (
    <Section
      id="ties"
      title={tiesTitle(ties)}
      actions={
        treeHref &&
        relatives.length > 0 && (
          <SiteLink href={treeHref} className="button">
            See the family tree
          </SiteLink>
        )
      }
      lead={ties.some(({ hero }) => !hero) && "Those without an emblem are known only by name, and have no profile."}
    >
      <TieList title="Relatives" name={name} ties={relatives} alone={nemeses.length === 0} />
      <TieList title="Nemeses" name={name} ties={nemeses} alone={relatives.length === 0} />
    </Section>
  );
}
