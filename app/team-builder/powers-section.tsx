import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { SmallestTeam } from "../../lib/features/heroes/queries/teams/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import { countScale, Span, TrackRows } from "../_components/charts/track-rows.tsx";
import { Emblem } from "../_components/hero/emblem.tsx";
import { builderHref, describeCard, POWERS } from "../_components/hero/hero-text.ts";
import { PowerChooser } from "../_components/power/power-chooser.tsx";
import { PowerNames } from "../_components/power/power-names.tsx";
import { UnknownNotice } from "../_components/hero/unknown-notice.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { countOf } from "../_lib/format.ts";
import { heroHref } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import { lookUpAll } from "../_server/lookup.ts";

const MAX_SUGGESTIONS = 12;

function proofText({ members, proven, "at-least": atLeast }: SmallestTeam): string {
  if (members.length === 1) return "Proven smallest: one hero has them all.";
  if (proven) return `Proven smallest: no team of ${members.length - 1} has them all.`;
  return `Not proven smallest: the search was cut short. No team of fewer than ${atLeast} has them all.`;
}

function FoundTeam({ team, powers }: { team: SmallestTeam; powers: number }): ReactNode {
  const { members, source } = team;
  const { ticks, shareOf } = countScale(members.map(({ covers }) => covers.length));
  const tracks = members.map((hero) => ({
    label: hero.name,
    icon: <Emblem name={hero.name} size={36} />,
    marks: <Span to={shareOf(hero.covers.length)} fill="var(--data-blue)" />,
    value: hero.covers.length,
    tip: `${hero.name}\n${describeCard(hero)}`,
    href: heroHref(hero.name),
    below: <PowerNames powers={hero.covers} />,
  }));
  return (
    <div className="stack">
      <p role="status" className={team.proven ? "notice positive" : "notice"}>
        {proofText(team)}
      </p>
      <ChartFrame
        {...source}
        title={`A team of ${members.length} for ${countOf(powers, POWERS)}`}
        actions={
          <SiteLink href={`${builderHref(...members.map(({ name }) => name))}#heroes`} className="button primary small">
            Build on this team
          </SiteLink>
        }
        note="Other teams of this size may have them all too."
        table={{
          columns: ["Hero", "Chosen powers", "Which"],
          rows: members.map(({ name, covers }) => [name, covers.length, covers.map(label).join(", ")]),
          hrefs: tracks.map(({ href }) => href),
        }}
      >
        <TrackRows tracks={tracks} axis="Chosen powers that each has" ticks={ticks} />
      </ChartFrame>
    </div>
  );
}

export async function PowersSection({ wanted }: { wanted: readonly string[] }): Promise<ReactNode> {
  const [{ found, known, unknown }, ranking] = await Promise.all([
    lookUpAll(wanted, (power) => read("smallestTeam", { query: { power } })),
    read("powerRanking"),
  ]);
  const all = ranking.powers.items;
  // One hero has all the most common powers, so the suggestions are spread from common to rare.
  const step = Math.ceil(all.length / MAX_SUGGESTIONS);
  const offered = all.filter(({ power }, place) => place % step === 0 && !known.includes(power));
  return (
    <Section
      id="powers"
      title="Start from powers"
      lead="Say what the mission needs, and get as few heroes as can do it all."
    >
      {unknown.map((each) => (
        <UnknownNotice key={each.name} what="power" known={known} {...each} />
      ))}
      <div className="columns halves">
        <PowerChooser powers={all} chosen={known} offered={offered} heading="Or try some of these" />
        {found ? (
          <FoundTeam team={found} powers={known.length} />
        ) : (
          <EmptyState sound="What?" title="Choose a power to begin">
            The rarer the powers, the more heroes it takes.
          </EmptyState>
        )}
      </div>
    </Section>
  );
}
