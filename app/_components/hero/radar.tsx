import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import { RATINGS } from "../../../lib/features/heroes/schema.ts";
import { formatNumber } from "../../_lib/format.ts";
import { heroesRankedBy } from "./hero-text.ts";
import { SiteLink } from "../ui/navigation.tsx";
import { Legend } from "../ui/swatch.tsx";
import { ChartFrame, type FrameProps } from "../charts/chart-frame.tsx";
import styles from "./radar.module.css";

interface RadarSeries {
  readonly name: string;
  readonly colour: string;
  readonly ratings: ReadonlyMap<string, number>;
  /** A baseline to compare with, such as the median. It is drawn as a dashed line. */
  readonly reference?: boolean;
}

const RADIUS = 120;
const DEFAULT_MAX = 100;
const RINGS = [25, 50, 75, 100];

function pointAt(axis: number, distance: number): [x: number, y: number] {
  const angle = (2 * Math.PI * axis) / RATINGS.length;
  return [Math.round(10 * distance * Math.sin(angle)) / 10, Math.round(-10 * distance * Math.cos(angle)) / 10];
}

function Shape({ series, scale }: { series: RadarSeries; scale: number }): ReactNode {
  const points = RATINGS.flatMap((rating, axis) => {
    const value = series.ratings.get(rating);
    return value === undefined ? [] : [pointAt(axis, Math.max(0, value) * scale)];
  });
  return (
    <g fill={series.colour} stroke={series.colour}>
      <polygon points={points.join(" ")} className={series.reference ? styles.reference : styles.shape} />
      {!series.reference && points.map(([x, y], place) => <circle key={place} cx={x} cy={y} r={3} />)}
    </g>
  );
}

/** One rating's label, and a wedge of the chart that shows its tooltip. */
function Spoke({ axis, series }: { axis: number; series: readonly RadarSeries[] }): ReactNode {
  const rating = RATINGS[axis];
  const textOf = ({ ratings }: RadarSeries): string => {
    const value = ratings.get(rating);
    return value === undefined ? "–" : formatNumber(value);
  };
  const lines = series.map((each) => `${each.name}: ${textOf(each)}`);
  const subjects = series.filter(({ reference }) => !reference);
  const alone = subjects.length === 1;
  const [x, y] = pointAt(axis, RADIUS + (axis % 3 === 0 ? 24 : 46));
  const wedge = [[0, 0], ...[-0.5, 0, 0.5].map((turn) => pointAt(axis + turn, turn ? RADIUS * 0.866 : RADIUS))];
  return (
    <SiteLink
      href={heroesRankedBy(rating)}
      className={styles.spoke}
      data-tip={[label(rating), ...lines].join("\n")}
      aria-description={lines.join(", ")}
    >
      <polygon points={wedge.join(" ")} />
      <text x={x} y={y} dy={alone ? -4 : 5}>
        {label(rating)}
      </text>
      {alone && (
        <text x={x} y={y} dy={14} className={styles.figure}>
          {textOf(subjects[0])}
        </text>
      )}
    </SiteLink>
  );
}

/** The six ratings of one or more characters, each on a spoke. */
export function Radar({ series, ...frame }: FrameProps & { series: readonly RadarSeries[] }): ReactNode {
  const rows = RATINGS.map((rating) => series.map(({ ratings }) => ratings.get(rating) ?? null));
  const scale = RADIUS / Math.max(DEFAULT_MAX, ...rows.flat().map(Number));
  const table = {
    columns: ["Rating", ...series.map(({ name }) => name)],
    rows: RATINGS.map((rating, axis) => [label(rating), ...rows[axis]]),
    hrefs: RATINGS.map(heroesRankedBy),
  };
  return (
    <ChartFrame {...frame} table={table}>
      <Legend entries={series.map(({ name, colour }) => ({ label: name, colour }))} />
      <svg viewBox="-185 -168 370 336" className={styles.radar} role="group" aria-label={frame.title}>
        <g className={styles.web} aria-hidden="true">
          {RINGS.toReversed().map((ring) => (
            <polygon key={ring} points={RATINGS.map((_, axis) => pointAt(axis, ring * scale)).join(" ")} />
          ))}
          <path d={RATINGS.map((_, axis) => `M0,0L${pointAt(axis, RADIUS).join()}`).join("")} />
        </g>
        {series.map((each) => (
          <Shape key={each.name} series={each} scale={scale} />
        ))}
        <g className={styles.ticks} aria-hidden="true">
          {RINGS.map((ring) => (
            <text key={ring} x={ring * scale * 0.866 - 3} y={3}>
              {ring}
            </text>
          ))}
        </g>
        {RATINGS.map((rating, axis) => (
          <Spoke key={rating} axis={axis} series={series} />
        ))}
      </svg>
    </ChartFrame>
  );
}
