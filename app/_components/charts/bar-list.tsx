"use client";

import type { ReactNode } from "react";
import { PLAIN_COLOUR } from "../../_lib/colours.ts";
import { formatNumber } from "../../_lib/format.ts";
import type { ParamChanges } from "../../_lib/urls.ts";
import { ParamLink, SiteLink } from "../ui/navigation.tsx";
import styles from "./bar-list.module.css";
import { ChartFrame, type FrameProps } from "./chart-frame.tsx";
import type { TableData } from "./chart-table.tsx";
import { percent } from "./plot.tsx";

export interface Bar {
  readonly label: string;
  readonly value: number;
  /** The value as it is shown, if not as a plain number. */
  readonly text?: string;
  /** More lines for the tooltip. */
  readonly detail?: string;
  readonly colour?: string;
  readonly icon?: ReactNode;
  /** The page of what is behind the bar. */
  readonly href: string;
  /** Makes the bar a filter on this page; its figure then leads to `href`. */
  readonly toggle?: ParamChanges;
  readonly selected?: boolean;
}

interface BarListProps extends FrameProps {
  bars: readonly Bar[];
  /** What the labels and the values are, such as "Publisher" and "Heroes". */
  columns: readonly [string, string];
  /** The value of a full bar, if not the largest. */
  max?: number;
  /** The table view, if it is not just the labels and the values. */
  table?: () => TableData;
}

function BarRow({ bar, min, max, unit }: { bar: Bar; min: number; max: number; unit: string }): ReactNode {
  const text = bar.text ?? formatNumber(bar.value);
  const tip = [bar.label, `${unit}: ${text}`, bar.detail].filter(Boolean).join("\n");
  const mark = (
    <>
      <span className={styles.label}>
        {bar.icon}
        <span>{bar.label}</span>
      </span>
      <svg className={styles.track} aria-hidden="true">
        <rect
          x={percent((Math.min(0, bar.value) - min) / (max - min))}
          width={percent(Math.abs(bar.value) / (max - min))}
          height="100%"
          fill={bar.colour ?? PLAIN_COLOUR}
        />
      </svg>
    </>
  );
  if (bar.toggle === undefined) {
    return (
      <SiteLink href={bar.href} className={styles.whole} data-tip={tip}>
        {mark}
        <span className={styles.value}>{text}</span>
      </SiteLink>
    );
  }
  return (
    <>
      <ParamLink changes={bar.toggle} className={styles.filter} data-tip={tip} aria-current={bar.selected}>
        {mark}
      </ParamLink>
      <SiteLink href={bar.href} className={styles.value} aria-label={`${unit}, ${bar.label}: ${text}`}>
        {text}
      </SiteLink>
    </>
  );
}

/** Labelled horizontal bars, each a link. */
export function BarList({ bars, columns, max, table: ownTable, ...frame }: BarListProps): ReactNode {
  const full = max ?? bars.reduce((most, bar) => Math.max(most, bar.value), 0);
  const least = bars.reduce((lowest, bar) => Math.min(lowest, bar.value), 0);
  const filtering = bars.some((bar) => bar.selected);
  const table = { columns, rows: bars.map((bar) => [bar.label, bar.value]), hrefs: bars.map((bar) => bar.href) };
  return (
    <ChartFrame {...frame} table={ownTable ?? table}>
      <div className={styles.heading} aria-hidden="true">
        <span>{columns[0] !== frame.title && columns[0]}</span>
        <span>{columns[1]}</span>
      </div>
      <ul className={styles.bars}>
        {bars.map((bar) => (
          <li key={`${bar.href} ${bar.label}`} data-faded={(filtering && !bar.selected) || undefined}>
            <BarRow bar={bar} min={least} max={full === least ? 1 : full} unit={columns[1]} />
          </li>
        ))}
      </ul>
    </ChartFrame>
  );
}
