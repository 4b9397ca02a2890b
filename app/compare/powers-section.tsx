import { groups } from "d3-array";
import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Comparison } from "../../lib/features/heroes/queries/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import { countScale, Span, TrackRows } from "../_components/charts/track-rows.tsx";
import { allOfHref, POWERS } from "../_components/hero/hero-text.ts";
import { PowerChips } from "../_components/power/power-chips.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { seriesColour } from "../_lib/colours.ts";
import { countOf, listOf } from "../_lib/format.ts";
import { powerHref } from "../_lib/urls.ts";

const EVERYONE = ["Both", "All three", "All four"];
const DOT_STEP = 15;

/** One dot for each hero, filled for those in `names`. */
function WhoDots({ names, among }: { names: readonly string[]; among: readonly string[] }): ReactNode {
  return (
    <svg width={among.length * DOT_STEP} height={DOT_STEP} aria-hidden="true" style={{ flex: "none" }}>
      {among.map((name, place) => (
        <circle
          key={name}
          cx={(place + 0.5) * DOT_STEP}
          cy={DOT_STEP / 2}
          r={names.includes(name) ? 6 : 3}
          fill={names.includes(name) ? seriesColour(place) : "var(--rule)"}
        />
      ))}
    </svg>
  );
}

export function PowersSection({ comparison: { heroes, powers } }: { comparison: Comparison }): ReactNode {
  if (powers.items.length === 0) return null;
  const all = heroes.map(({ name }) => name);
  const everyone = EVERYONE[all.length - 2];
  const sets = groups(powers.items, ({ names }) => JSON.stringify(names)).map(([, rows]) => rows);
  const { ticks, shareOf } = countScale(sets.map((rows) => rows.length));
  const tracks = sets.map((rows) => {
    const [{ names }] = rows;
    const who = names.length === all.length ? everyone : names.length === 1 ? `Only ${names[0]}` : listOf(names);
    return {
      label: who,
      icon: <WhoDots names={names} among={all} />,
      marks: (
        <Span
          to={shareOf(rows.length)}
          fill={names.length === 1 ? seriesColour(all.indexOf(names[0])) : "var(--ink)"}
        />
      ),
      value: rows.length,
      tip: `${who}\n${countOf(rows.length, POWERS)}`,
      href: allOfHref(...rows.map(({ power }) => power)),
      below: <PowerChips powers={rows} />,
    };
  });
  const common = powers.items.filter(({ names }) => names.length === all.length).length;
  return (
    <Section
      id="powers"
      title="Shared and unique powers"
      lead={`They have ${countOf(powers.items.length, POWERS)} between them, and ${common || "none"} that ${everyone.toLowerCase()} have.`}
    >
      <ChartFrame
        {...powers.source}
        title="Who has what"
        subtitle="A row leads to everyone who has all of its powers."
        table={{
          columns: ["Power", ...all],
          rows: powers.items.map(({ power, names }) => [
            label(power),
            ...all.map((name) => (names.includes(name) ? "yes" : "no")),
          ]),
          hrefs: powers.items.map(({ power }) => powerHref(power)),
        }}
      >
        <TrackRows tracks={tracks} axis="Powers" ticks={ticks} />
      </ChartFrame>
    </Section>
  );
}
