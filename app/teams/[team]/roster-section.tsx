import type { ReactNode } from "react";
import type { TeamMember, TeamProfile } from "../../../lib/features/heroes/queries/teams/shapes.ts";
import { HeroCard, HeroLink } from "../../_components/hero/hero-link.tsx";
import { HeroNames } from "../../_components/hero/hero-names.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import styles from "./team.module.css";

function MemberList({ title, members }: { title: string; members: readonly TeamMember[] }): ReactNode {
  if (members.length === 0) return null;
  return (
    <div className="stack">
      <h3>
        {title} <span className="muted">{members.length}</span>
      </h3>
      <ul className={styles.members} aria-label={title}>
        {members.map(({ name }) => (
          <li key={name}>
            <HeroLink name={name} size={34} />
          </li>
        ))}
      </ul>
    </div>
  );
}

export function RosterSection({ profile: { members, namesakes } }: { profile: TeamProfile }): ReactNode {
  const leaders = members.items.filter(({ leader }) => leader);
  return (
    <Section id="roster" title="Roster">
      {leaders.length > 0 && (
        <ul className={styles.leaders} aria-label="Leaders">
          {leaders.map(({ name, former }) => (
            <li key={name}>
              <HeroCard name={name}>{former ? "Former leader" : <span className="caption-box">Leader</span>}</HeroCard>
            </li>
          ))}
        </ul>
      )}
      <MemberList title="Current members" members={members.items.filter(({ former }) => !former)} />
      <MemberList title="Former members" members={members.items.filter(({ former }) => former)} />
      {namesakes.length > 0 && (
        <p className="small muted">
          The team has also had {namesakes.length === 1 ? "a namesake" : "namesakes"} of <HeroNames names={namesakes} />
          . Namesakes are not counted here.
        </p>
      )}
    </Section>
  );
}
