import type { ReactNode } from "react";
import { PLAIN_COLOUR } from "../../../_lib/colours.ts";
import { SiteLink } from "../../ui/navigation.tsx";
import { Swatch } from "../../ui/swatch.tsx";
import { type ChartData, hrefAt, tipAt } from "../chart-data.ts";
import styles from "./marks.module.css";

/** Names the split's colours. Each name leads to its members. */
export function SeriesLegend({ chart }: { chart: ChartData }): ReactNode {
  if (!chart.split) return null;
  return (
    <ul className={`cluster ${styles.legend}`} aria-label={chart.split.label}>
      {chart.split.buckets.map(({ label, colour = PLAIN_COLOUR }, split) => (
        <li key={split}>
          <SiteLink href={hrefAt(chart, { split })} data-tip={tipAt(chart, { split })}>
            <Swatch colour={colour} />
            {label}
          </SiteLink>
        </li>
      ))}
    </ul>
  );
}
