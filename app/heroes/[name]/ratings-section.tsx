import { greatest } from "d3-array";
import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Profile } from "../../../lib/features/heroes/queries/shapes.ts";
import { RATINGS, TOTAL_POWER } from "../../../lib/features/heroes/schema.ts";
import { ChartFrame } from "../../_components/charts/chart-frame.tsx";
import { Radar } from "../../_components/hero/radar.tsx";
import { Dot, Span, TrackRows } from "../../_components/charts/track-rows.tsx";
import { formatPercentile } from "../../_components/hero/hero-text.ts";
import { Section } from "../../_components/ui/page-parts.tsx";
import { Legend } from "../../_components/ui/swatch.tsx";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { countOf, formatNumber, formatShare, HEROES } from "../../_lib/format.ts";
import { withParams } from "../../_lib/urls.ts";

const SIDES = [
  { label: "Rated lower", colour: PLAIN_COLOUR },
  { label: "The same", colour: "var(--data-grey)" },
  { label: "Higher", colour: "var(--rule)" },
];
const TICKS = [0, 25, 50, 75, 100].map((percentile) => ({ at: percentile / 100, label: String(percentile) }));
const FILTERABLE: readonly string[] = [...RATINGS, TOTAL_POWER];

function Percentiles({ name, percentiles: { items, source } }: Pick<Profile, "name" | "percentiles">): ReactNode {
  const tracks = items.map(({ rating, value, lower, equal, higher, percentile }) => {
    const all = lower + equal + higher;
    const edges = [0, lower / all, (lower + equal) / all, 1];
    return {
      label: label(rating),
      marks: (
        <>
          {SIDES.map(({ colour }, side) => (
            <Span key={side} from={edges[side]} to={edges[side + 1]} fill={colour} />
          ))}
          <Dot at={percentile / 100} fill="var(--highlight)" radius={8} />
        </>
      ),
      value: formatPercentile(percentile),
      tip: [
        `${label(rating)}: ${formatNumber(value)}`,
        `Rated lower: ${countOf(lower, HEROES)}`,
        `The same: ${countOf(equal - 1, HEROES)}`,
        `Higher: ${countOf(higher, HEROES)}`,
      ].join("\n"),
      href: withParams(
        "/heroes",
        FILTERABLE.includes(rating) ? { [rating]: `ge:${value}`, "order-by": `${rating}:desc` } : {},
      ),
    };
  });
  return (
    <ChartFrame
      {...source}
      title="Among all heroes"
      subtitle="Each bar is every rated hero, in order. A row leads to those who are at least as good."
      note="Equal ratings count half towards a percentile."
      table={{
        columns: ["Rating", "Value", "Percentile", "Lower", "The same", "Higher"],
        rows: items.map((row) => [label(row.rating), row.value, row.percentile, row.lower, row.equal - 1, row.higher]),
        hrefs: tracks.map(({ href }) => href),
      }}
    >
      <div className="stack">
        <Legend entries={[{ label: name, colour: "var(--highlight)" }, ...SIDES]} />
        <TrackRows tracks={tracks} axis="Percentile" ticks={TICKS} />
      </div>
    </ChartFrame>
  );
}

export function RatingsSection({ profile: { name, ratings, percentiles } }: { profile: Profile }): ReactNode {
  if (ratings.items.length === 0) return null;
  const single = percentiles.items.filter(({ rating }) => rating !== TOTAL_POWER);
  const best = greatest(single, ({ percentile }) => percentile);
  const column = (key: "value" | "median"): Map<string, number> =>
    new Map(ratings.items.map((row) => [row.rating, row[key]]));
  return (
    <Section
      id="ratings"
      title="Ratings"
      lead={
        best &&
        `${name} ranks best for ${label(best.rating).toLowerCase()}, ` +
          `ahead of ${formatShare(best.lower / (best.lower + best.equal + best.higher))} of rated heroes.`
      }
    >
      <div className="columns halves">
        {best && (
          <Radar
            {...ratings.source}
            title={`The shape of ${name}`}
            subtitle="Six ratings, in points from 0 at the centre."
            series={[
              { name, colour: "var(--accent)", ratings: column("value") },
              { name: "The median hero", colour: "var(--ink-soft)", ratings: column("median"), reference: true },
            ]}
          />
        )}
        <Percentiles name={name} percentiles={percentiles} />
      </div>
    </Section>
  );
}
