import { sort } from "d3-array";
import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Holders } from "../../../lib/features/heroes/queries/shapes.ts";
import { ChartFrame } from "../../_components/charts/chart-frame.tsx";
import { Dot, SHARE_TICKS, Span, TrackRows } from "../../_components/charts/track-rows.tsx";
import { allOfHref } from "../../_components/hero/hero-text.ts";
import { Legend } from "../../_components/ui/swatch.tsx";
import { formatNumber, formatShare } from "../../_lib/format.ts";
import { powerHref } from "../../_lib/urls.ts";

const SHOWN = 12;
const HOLDERS_COLOUR = "var(--accent)";
const EVERYONE_COLOUR = "var(--data-grey)";

export function CompanionsChart({ power, holders }: { power: string; holders: Holders }): ReactNode {
  const { total, powered, companions } = holders;
  const byGap = sort(companions.items, (row) => row.holders / powered - row.together / total);
  const tracks = byGap.slice(0, SHOWN).map((companion) => {
    const [here, anywhere] = [companion.together / total, companion.holders / powered];
    return {
      label: label(companion.power),
      marks: (
        <>
          <Span from={Math.min(here, anywhere)} to={Math.max(here, anywhere)} fill="var(--rule)" />
          <Dot at={anywhere} fill={EVERYONE_COLOUR} radius={7} />
          <Dot at={here} fill={HOLDERS_COLOUR} radius={7} />
        </>
      ),
      value: formatShare(here),
      tip: [
        label(companion.power),
        `With ${label(power)}: ${formatNumber(companion.together)} of ${formatNumber(total)} (${formatShare(here)})`,
        `All heroes: ${formatShare(anywhere)}`,
      ].join("\n"),
      href: powerHref(companion.power),
    };
  });
  return (
    <ChartFrame
      {...companions.source}
      title={`What comes with ${label(power)}`}
      subtitle="Powers that its holders have more often than heroes at large, the widest gap first."
      note="The table has every companion, and leads to those who have both."
      table={{
        columns: ["Power", "Heroes with both", "All its holders", "Correlation"],
        rows: companions.items.map((row) => [label(row.power), row.together, row.holders, row.correlation]),
        hrefs: companions.items.map((row) => allOfHref(power, row.power)),
      }}
    >
      <div className="stack">
        <Legend
          entries={[
            { label: `Among those with ${label(power)}`, colour: HOLDERS_COLOUR },
            { label: "Among all heroes with powers", colour: EVERYONE_COLOUR },
          ]}
        />
        <TrackRows tracks={tracks} axis="Heroes who have it (%)" ticks={SHARE_TICKS} />
      </div>
    </ChartFrame>
  );
}
