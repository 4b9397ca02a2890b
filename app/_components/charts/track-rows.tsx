import { max, nice, ticks as roundTicks } from "d3-array";
import type { ReactNode } from "react";
import { formatCompact } from "../../_lib/format.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { percent, type Tick } from "./plot.tsx";
import styles from "./track-rows.module.css";

interface Track {
  readonly label: string;
  readonly icon?: ReactNode;
  /** SVG, placed across by `percent()` and down in pixels. */
  readonly marks: ReactNode;
  readonly value: ReactNode;
  readonly tip: string;
  readonly href: string;
  /** A line of its own under the track, which may hold links. */
  readonly below?: ReactNode;
}

interface TrackRowsProps {
  tracks: readonly Track[];
  /** The axis's quantity and unit. */
  axis: string;
  ticks: readonly Tick[];
  height?: number;
}

const TRACK_HEIGHT = 22;

export const SHARE_TICKS: readonly Tick[] = [0, 0.5, 1].map((at) => ({ at, label: `${at * 100}%` }));

const TICKS = 3;

/** An axis from 0 to a round number that holds all the counts. */
export function countScale(counts: readonly number[]): { ticks: Tick[]; shareOf: (count: number) => number } {
  const [, top] = nice(0, Math.max(TICKS, max(counts) ?? 0), TICKS);
  return {
    ticks: roundTicks(0, top, TICKS).map((count) => ({ at: count / top, label: formatCompact(count) })),
    shareOf: (count) => count / top,
  };
}

/** A bar between two shares of a track's width. */
export function Span({ from = 0, to, fill }: { from?: number; to: number; fill: string }): ReactNode {
  return <rect x={percent(from)} y={4} width={percent(Math.max(0, to - from))} height={TRACK_HEIGHT - 8} fill={fill} />;
}

/** A dot at a share of a track's width. */
export function Dot({ at, fill, radius = 6 }: { at: number; fill: string; radius?: number }): ReactNode {
  return <circle cx={percent(at)} cy={TRACK_HEIGHT / 2} r={radius} fill={fill} className={styles.dot} />;
}

/** Labelled rows of any marks on one horizontal axis. Each row is a link. */
export function TrackRows({ tracks, axis, ticks, height = TRACK_HEIGHT }: TrackRowsProps): ReactNode {
  return (
    <div className={styles.chart}>
      <p className={styles.axisLabel}>{axis}</p>
      <svg className={styles.axis} height={18} aria-hidden="true">
        {ticks.map(({ at, label }) => (
          <text key={at} x={percent(at)} y={12} textAnchor={at === 0 ? "start" : at === 1 ? "end" : "middle"}>
            {label}
          </text>
        ))}
      </svg>
      <ul className={styles.rows}>
        {tracks.map(({ label, icon, marks, value, tip, href, below }, place) => (
          <li key={place}>
            <SiteLink href={href} className={styles.row} data-tip={tip}>
              <span className={styles.label}>
                {icon}
                <span>{label}</span>
              </span>
              <svg className={styles.track} height={height} aria-hidden="true">
                {ticks.map(({ at }) => (
                  <line key={at} x1={percent(at)} x2={percent(at)} y2={height} className={styles.grid} />
                ))}
                {marks}
              </svg>
              <span className={styles.value}>{value}</span>
            </SiteLink>
            {below && <div className={styles.below}>{below}</div>}
          </li>
        ))}
      </ul>
    </div>
  );
}
