import type { ReactNode } from "react";
import type { Namesake, Profile } from "../../../lib/features/heroes/queries/shapes.ts";
import { HeroGrid } from "../../_components/hero/hero-grid.tsx";
import { HeroNames } from "../../_components/hero/hero-names.tsx";
import { namesakeHref } from "../../_components/hero/hero-text.ts";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { FactList } from "./fact-list.tsx";
import styles from "./hero.module.css";

/** A namesake has no name but the hero's, so a real name is the best way to tell the two apart. */
export function namesakeTitle(name: string, { number, facts }: Namesake): string {
  return facts["full-name"]?.find((each) => each !== name) ?? `${name} no. ${number + 1}`;
}

export function NamesakeCards({ name, namesakes }: { name: string; namesakes: readonly Namesake[] }): ReactNode {
  return (
    <ul className="columns halves">
      {namesakes.map((namesake) => (
        <li key={namesake.number} className={styles.card}>
          <h3 className={styles.cardTitle}>
            <SiteLink href={namesakeHref(name, namesake.number)}>{namesakeTitle(name, namesake)}</SiteLink>
          </h3>
          {namesake.heroes.length > 0 && (
            <p className="small muted">
              Has the same real name as <HeroNames names={namesake.heroes} />
            </p>
          )}
          <FactList facts={namesake.facts} only={["Publisher", "Alignment", "Race", "Height", "Weight", "Debut"]} />
        </li>
      ))}
    </ul>
  );
}

function SharedNames({ title, names }: { title: string; names: readonly string[] }): ReactNode {
  if (names.length === 0) return null;
  return (
    <div className="stack">
      <h3>{title}</h3>
      <HeroGrid names={names} />
    </div>
  );
}

export function hasNamesakes({ namesakes, "namesake-of": elsewhere, borrowed }: Profile): boolean {
  return namesakes.items.length + elsewhere.length + borrowed.length > 0;
}

export function NamesakesSection({ profile }: { profile: Profile }): ReactNode {
  const { name, "namesake-of": elsewhere, borrowed } = profile;
  const namesakes = profile.namesakes.items;
  if (!hasNamesakes(profile)) return null;
  const borrowers = borrowed.filter(({ alias }) => alias === name).map((other) => other.name);
  const aliases = borrowed.filter(({ alias }) => alias !== name).map(({ alias }) => alias);
  return (
    <Section
      id="namesakes"
      title="Namesakes"
      lead={namesakes.length > 0 && `Others who have gone by ${name}. Their facts are kept apart, never blended.`}
    >
      {namesakes.length > 0 && <NamesakeCards name={name} namesakes={namesakes} />}
      <SharedNames title={`Also known as ${name}`} names={borrowers} />
      <SharedNames title={`${name} has also gone by the name of`} names={aliases} />
      {elsewhere.map((other) => (
        <p key={`${other.name} ${other.number}`}>
          {name} has the same real name as{" "}
          <SiteLink href={namesakeHref(other.name, other.number)}>another {other.name}</SiteLink>, a namesake of{" "}
          <HeroNames names={[other.name]} />.
        </p>
      ))}
    </Section>
  );
}
