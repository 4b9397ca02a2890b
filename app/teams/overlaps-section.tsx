import type { ReactNode } from "react";
import type { TeamOverlaps } from "../../lib/features/heroes/queries/teams/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import { compareTeamsHref } from "../_components/hero/hero-text.ts";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { ParamTabs } from "../_components/ui/param-controls.tsx";
import { Legend } from "../_components/ui/swatch.tsx";
import { colourOf } from "../_lib/colours.ts";
import { listOf } from "../_lib/format.ts";
import { read } from "../_server/api.ts";
import { ChordDiagram } from "./chord-diagram.tsx";
import { chordLayout } from "./chord-layout.ts";
import styles from "./teams.module.css";

const SIZES = ["12", "20", "30"];
const DEFAULT_SIZE = "20";
const PAIRS_LISTED = 12;
const NAMES_LISTED = 2;

function ClosestPairs({ overlaps: { teams, links } }: { overlaps: TeamOverlaps }): ReactNode {
  return (
    <div>
      <h3>The largest overlaps</h3>
      <ul className={styles.pairs}>
        {links.slice(0, PAIRS_LISTED).map(({ from, to, names }) => (
          <li key={`${from} ${to}`}>
            <b className={styles.count}>{names.length}</b>
            <div>
              <SiteLink href={compareTeamsHref(teams[from].team, teams[to].team)}>
                {teams[from].team} and {teams[to].team}
              </SiteLink>
              <p className="muted">{listOf(names, NAMES_LISTED)}</p>
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}

export async function OverlapsSection({ params }: { params: URLSearchParams }): Promise<ReactNode> {
  const size = SIZES.find((each) => each === params.get("teams")) ?? DEFAULT_SIZE;
  const overlaps = await read("teamOverlaps", { query: { size } });
  const { teams, links, source } = overlaps;
  const publishers = [...new Set(teams.map(({ publisher }) => publisher))];
  return (
    <Section
      id="overlaps"
      title="Which teams share members"
      lead="Heroes move from team to team, and some serve in several at once."
      actions={
        <ParamTabs
          label="Largest teams"
          param="teams"
          value={size}
          options={SIZES.map((value) => ({ value, label: value }))}
        />
      }
    >
      {links.length === 0 ? (
        <p className="notice">None of the largest teams share a member.</p>
      ) : (
        <div className={styles.withPairs}>
          <ChartFrame
            {...source}
            title="Teams joined by their members"
            subtitle="A ribbon is as wide as the number of heroes who have been in both teams, and leads to a comparison."
            note="A team that shares nobody with the others is left out."
            table={{
              columns: ["Team", "Other team", "Shared members", "Who"],
              rows: links.map(({ from, to, names }) => [
                teams[from].team,
                teams[to].team,
                names.length,
                names.join(", "),
              ]),
              hrefs: links.map(({ from, to }) => compareTeamsHref(teams[from].team, teams[to].team)),
            }}
          >
            <Legend
              entries={publishers.map((each) => ({
                label: each ?? "Unknown publisher",
                colour: colourOf("publisher", each),
              }))}
            />
            <ChordDiagram {...chordLayout(overlaps)} />
          </ChartFrame>
          <ClosestPairs overlaps={overlaps} />
        </div>
      )}
    </Section>
  );
}
