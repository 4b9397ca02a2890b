import type { ReactNode } from "react";
import styles from "./plot.module.css";

// Horizontal positions are shares of the width, from 0 to 1, and are written as percentages. So the server draws a
// chart that fits any screen without measuring it, and its text is never scaled. Vertical positions are pixels.

export function percent(share: number): string {
  return `${Number((share * 100).toFixed(3))}%`;
}

export interface Tick {
  /** A share of the width on a horizontal axis; pixels from the top on a vertical one. */
  readonly at: number;
  readonly label: string;
}

interface PlotProps {
  /** What a screen reader says of the picture. */
  label: string;
  height: number;
  xTicks: readonly Tick[];
  yTicks: readonly Tick[];
  /** Each axis's quantity and unit, such as "Height (cm)". */
  xLabel?: string;
  yLabel?: ReactNode;
  /** HTML laid over the marks, such as a cursor. */
  overlay?: ReactNode;
  children: ReactNode;
}

/** The characters that fit along a narrow chart. If the tick labels need more, it shows only some. */
const NARROW_CHARACTERS = 42;
const GAP_CHARACTERS = 3;

/** Axes, grid lines and room for marks. */
export function Plot({ label, height, xTicks, yTicks, xLabel, yLabel, overlay, children }: PlotProps): ReactNode {
  const widest = Math.max(0, ...xTicks.map(({ label }) => label.length)) + GAP_CHARACTERS;
  const stride = Math.ceil((xTicks.length * widest) / NARROW_CHARACTERS);
  return (
    <div className={styles.plot}>
      {yLabel && <div className={styles.yLabel}>{yLabel}</div>}
      <div className={styles.area}>
        <svg width="100%" height={height} role="group" aria-label={label}>
          <g className={styles.axis} aria-hidden="true">
            {yTicks.map(({ at, label }) => (
              <g key={at}>
                <line x2="100%" y1={at} y2={at} className={styles.grid} />
                <text x={-6} y={at} dy="0.32em" textAnchor="end">
                  {label}
                </text>
              </g>
            ))}
            {xTicks.map(({ at, label }, index) => (
              <g key={at}>
                <line x1={percent(at)} x2={percent(at)} y1={height} y2={height + 4} />
                <text
                  x={percent(at)}
                  y={height + 17}
                  textAnchor="middle"
                  className={index % stride === 0 ? undefined : styles.minor}
                >
                  {label}
                </text>
              </g>
            ))}
            <line x2="100%" y1={height} y2={height} />
          </g>
          {children}
        </svg>
        {overlay}
      </div>
      {xLabel && <div className={styles.xLabel}>{xLabel}</div>}
    </div>
  );
}

/** For paths, which take no percentages: inside, x runs from 0 to `width` and is stretched to fit. */
export function StretchedSvg({
  width,
  height,
  children,
}: {
  width: number;
  height: number;
  children: ReactNode;
}): ReactNode {
  return (
    <svg viewBox={`0 0 ${width} ${height}`} preserveAspectRatio="none" className={styles.stretched}>
      {children}
    </svg>
  );
}
