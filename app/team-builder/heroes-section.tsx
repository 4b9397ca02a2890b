import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Coverage } from "../../lib/features/heroes/queries/teams/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import { percent } from "../_components/charts/plot.tsx";
import { countScale, Span, TrackRows } from "../_components/charts/track-rows.tsx";
import { Emblem } from "../_components/hero/emblem.tsx";
import { HeroLink } from "../_components/hero/hero-link.tsx";
import { HeroPicker } from "../_components/hero/hero-picker.tsx";
import { POWERS } from "../_components/hero/hero-text.ts";
import { PowerChips } from "../_components/power/power-chips.tsx";
import { UnknownNotice } from "../_components/hero/unknown-notice.tsx";
import { PowerGrid } from "../_components/team/power-grid.tsx";
import { ParamLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { countOf, HEROES, listOf } from "../_lib/format.ts";
import { heroHref } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import { lookUpAll } from "../_server/lookup.ts";
import styles from "./builder.module.css";

const ADDED_NAMED = 4;
const MISSING_SHOWN = 14;

function Candidates({ coverage: { heroes, candidates } }: { coverage: Coverage }): ReactNode {
  if (candidates.items.length === 0) return <p className="notice positive">Nobody could add a power to this team.</p>;
  const names = heroes.map(({ name }) => name);
  const { ticks, shareOf } = countScale(candidates.items.map(({ adds }) => adds.length));
  const tracks = candidates.items.map(({ name, adds }) => ({
    label: name,
    icon: <Emblem name={name} size={28} />,
    marks: <Span to={shareOf(adds.length)} fill="var(--data-green)" />,
    value: `+${adds.length}`,
    tip: `${name}\nWould add ${countOf(adds.length, POWERS)}`,
    href: heroHref(name),
    below: (
      <span className={styles.candidate}>
        <span>{listOf(adds.map(label), ADDED_NAMED)}</span>
        <ParamLink className="button small" changes={{ hero: [...names, name] }} aria-label={`Add ${name}`}>
          Add
        </ParamLink>
      </span>
    ),
  }));
  return (
    <ChartFrame
      {...candidates.source}
      title={names.length === 0 ? "Who would make the best start" : "Who would add most"}
      subtitle="The rarest of the new powers are named first."
      table={{
        columns: ["Hero", "New powers", "Which"],
        rows: candidates.items.map(({ name, adds }) => [name, adds.length, adds.map(label).join(", ")]),
        hrefs: tracks.map(({ href }) => href),
      }}
    >
      <TrackRows tracks={tracks} axis="Powers that the team lacks" ticks={ticks} />
    </ChartFrame>
  );
}

function Covered({ coverage: { heroes, powers, missing } }: { coverage: Coverage }): ReactNode {
  const all = powers.items.length + missing.length;
  return (
    <>
      <p role="status" className={styles.covered}>
        <b>{powers.items.length}</b> of {countOf(all, POWERS)} covered by {countOf(heroes.length, HEROES)}
      </p>
      <svg className={styles.meter} aria-hidden="true">
        <rect width={percent(powers.items.length / (all || 1))} height="100%" fill="var(--data-blue)" />
      </svg>
      {heroes.length === 1 && <PowerChips powers={powers.items} />}
      {missing.length > 0 && (
        <>
          <p className="eyebrow">The most common powers that they lack</p>
          <PowerChips powers={missing.slice(0, MISSING_SHOWN).map(({ power }) => ({ power }))} />
        </>
      )}
    </>
  );
}

export async function HeroesSection({ wanted }: { wanted: readonly string[] }): Promise<ReactNode> {
  const { found, known, unknown } = await lookUpAll(wanted, (hero) => read("powerCoverage", { query: { hero } }));
  const coverage = found ?? (await read("powerCoverage"));
  return (
    <Section
      id="heroes"
      title="Start from heroes"
      lead="See what they cover between them, and who would fill the gaps."
      actions={
        known.length > 0 && (
          <ParamLink changes={{ hero: null }} className="button small">
            Start again
          </ParamLink>
        )
      }
    >
      {unknown.map((each) => (
        <UnknownNotice key={each.name} what="hero" known={known} {...each} />
      ))}
      <div className="columns halves">
        <div className="stack">
          <HeroPicker label="Add a hero" keep={known} />
          {known.length > 0 && (
            <ul className={styles.team} aria-label="Your team">
              {coverage.heroes.map(({ name, powers }) => (
                <li key={name}>
                  <HeroLink name={name} size={44} />
                  <span className="small muted">{countOf(powers, POWERS)}</span>
                  <ParamLink
                    className={styles.remove}
                    aria-label={`Remove ${name}`}
                    changes={{ hero: known.filter((other) => other !== name) }}
                  >
                    ×
                  </ParamLink>
                </li>
              ))}
            </ul>
          )}
          {known.length > 0 ? (
            <Covered coverage={coverage} />
          ) : (
            <EmptyState sound="Who?" title="Nobody has signed up yet">
              Type a name, or add one of the candidates.
            </EmptyState>
          )}
        </div>
        <Candidates coverage={coverage} />
      </div>
      {coverage.powers.items.length > 0 && known.length > 1 && (
        <PowerGrid members={coverage.heroes} powers={coverage.powers} />
      )}
    </Section>
  );
}
