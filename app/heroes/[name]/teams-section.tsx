import type { ReactNode } from "react";
import type { Profile } from "../../../lib/features/heroes/queries/shapes.ts";
import { HeroNames } from "../../_components/hero/hero-names.tsx";
import { OTHERS } from "../../_components/hero/hero-text.ts";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { countOf } from "../../_lib/format.ts";
import { teamHref } from "../../_lib/urls.ts";
import styles from "./hero.module.css";

type Team = Profile["teams"][number];

function TeamCard({ team, leader, former, others, names }: Team): ReactNode {
  return (
    <li className={styles.card} data-former={former || undefined}>
      <p className={styles.cardTitle}>
        <SiteLink href={teamHref(team)}>{team}</SiteLink>
        {leader && <span className="caption-box">Leader</span>}
      </p>
      <p className="small muted">
        {others === 0 ? "No other member is on record." : "With "}
        <HeroNames names={names} />
        {others > names.length && ` and ${countOf(others - names.length, OTHERS)}`}
      </p>
    </li>
  );
}

export function TeamsSection({ teams }: { teams: readonly Team[] }): ReactNode {
  if (teams.length === 0) return null;
  return (
    <Section id="teams" title="Teams">
      {[false, true].map((former) => {
        const members = teams.filter((team) => team.former === former);
        const heading = former ? "Former" : "Current";
        return (
          members.length > 0 && (
            <div key={heading} className="stack">
              <h3>{heading}</h3>
              <ul className={styles.cards} aria-label={`${heading} teams`}>
                {members.map((team) => (
                  <TeamCard key={team.team} {...team} />
                ))}
              </ul>
            </div>
          )
        );
      })}
    </Section>
  );
}
