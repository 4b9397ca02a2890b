import { groups, max } from "d3-array";
import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Comparison } from "../../lib/features/heroes/queries/shapes.ts";
import { TOTAL_POWER } from "../../lib/features/heroes/schema.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import { percent } from "../_components/charts/plot.tsx";
import { Radar } from "../_components/hero/radar.tsx";
import { TrackRows } from "../_components/charts/track-rows.tsx";
import { heroesRankedBy } from "../_components/hero/hero-text.ts";
import { Section } from "../_components/ui/page-parts.tsx";
import { Legend } from "../_components/ui/swatch.tsx";
import { seriesColour } from "../_lib/colours.ts";
import { formatNumber, listOf } from "../_lib/format.ts";
import styles from "./compare.module.css";

const BAR = 14;
/** Leaves room for the figure at the end of a full bar. */
const HEADROOM = 1.12;

export function RatingsSection({ comparison: { heroes, ratings } }: { comparison: Comparison }): ReactNode {
  const single = ratings.items.filter(({ rating }) => rating !== TOTAL_POWER);
  const everyone = heroes.map(({ name }, place) => ({
    name,
    colour: seriesColour(place),
    ratings: new Map(single.flatMap((row) => (row.name === name ? [[row.rating, row.value]] : []))),
  }));
  const series = everyone.filter((each) => each.ratings.size > 0);
  if (series.length === 0) return null;
  const unrated = everyone.filter((each) => !series.includes(each)).map(({ name }) => name);
  const top = Math.max(100, max(single, ({ value }) => value) ?? 0) * HEADROOM;
  const rows = groups(single, ({ rating }) => rating).map(([rating]) => ({
    rating,
    values: series.map((each) => each.ratings.get(rating) ?? null),
  }));

  const tracks = rows.map(({ rating, values }) => ({
    label: label(rating),
    marks: values.map((value, place) => {
      const end = percent(Math.max(0, value ?? 0) / top);
      return (
        <g key={place}>
          <rect y={place * BAR + 3} width={end} height={BAR - 3} fill={series[place].colour} />
          <text
            x={end}
            dx={4}
            y={place * BAR + 12.5}
            className={styles.figure}
            data-best={value === max(values, (each) => each)}
          >
            {value === null ? "–" : formatNumber(value)}
          </text>
        </g>
      );
    }),
    value: null,
    tip: [label(rating), ...series.map(({ name }, place) => `${name}: ${values[place] ?? "–"}`)].join("\n"),
    href: heroesRankedBy(rating),
  }));
  const totals = ratings.items.filter(({ rating }) => rating === TOTAL_POWER).toSorted((a, b) => b.value - a.value);
  const lead = [
    totals.length > 1 &&
      `In total power: ${listOf(totals.map(({ name, value }) => `${name} ${formatNumber(value)}`))}.`,
    unrated.length > 0 && `No ratings are on record for ${listOf(unrated)}.`,
  ];

  return (
    <Section id="ratings" title="Ratings" lead={lead.filter(Boolean).join(" ")}>
      <div className="columns halves">
        <Radar
          {...ratings.source}
          title="Their shapes"
          subtitle="Six ratings, in points from 0 at the centre."
          series={series}
        />
        <ChartFrame
          {...ratings.source}
          title="Rating by rating"
          subtitle="The best in each is in bold."
          table={{
            columns: ["Rating", ...series.map(({ name }) => name)],
            rows: rows.map(({ rating, values }) => [label(rating), ...values]),
            hrefs: tracks.map(({ href }) => href),
          }}
        >
          <div className="stack">
            <Legend entries={series.map(({ name, colour }) => ({ label: name, colour }))} />
            <TrackRows
              tracks={tracks}
              axis="Points"
              ticks={[0, 50, 100].map((points) => ({ at: points / top, label: String(points) }))}
              height={series.length * BAR + 4}
            />
          </div>
        </ChartFrame>
      </div>
    </Section>
  );
}
