import type { ReactNode } from "react";
import { percent } from "../../charts/plot.tsx";
import { SiteLink } from "../../ui/navigation.tsx";
import { type ChartData, hrefAt, tipAt } from "../chart-data.ts";
import { measureText } from "../measure.ts";
import styles from "./marks.module.css";
import { domainWithZero, stackOf } from "./scales.ts";
import { SeriesLegend } from "./series-legend.tsx";

/** A bar for each category, in a piece for each series. Tab goes from bar to bar, and the arrow keys into the pieces. */
export function StackedBars({ chart }: { chart: ChartData }): ReactNode {
  const { cells, measure } = chart;
  const stacks = chart.group.buckets.map((_, group) => stackOf(cells.map((row) => row[group].value)));
  const [low, high] = domainWithZero(stacks.flat(2));
  return (
    <>
      <SeriesLegend chart={chart} />
      <ul className={styles.stacks}>
        {chart.group.buckets.map(({ label, value }, group) => (
          <li key={group}>
            <SiteLink href={hrefAt(chart, { group })} data-tip={tipAt(chart, { group })} className={styles.rowLabel}>
              {label}
            </SiteLink>
            <svg role="group" aria-label={`The parts of ${label}`}>
              {stacks[group].map(([from, to], split) => {
                const tip = tipAt(chart, { group, split });
                return (
                  from !== to && (
                    <SiteLink
                      key={split}
                      href={hrefAt(chart, { group, split })}
                      tabIndex={-1}
                      data-tip={tip}
                      aria-label={tip}
                    >
                      <rect
                        x={percent((Math.min(from, to) - low) / (high - low))}
                        width={percent(Math.abs(to - from) / (high - low))}
                        height="100%"
                        fill={chart.split?.buckets[split].colour}
                      />
                    </SiteLink>
                  )
                );
              })}
            </svg>
            <b>{measureText(measure, value)}</b>
          </li>
        ))}
      </ul>
    </>
  );
}
