import { extent, scaleLinear } from "d3";
import type { ReactNode } from "react";
import { compactText, labelWithUnit } from "../../../_lib/field-text.ts";
import { percent, Plot } from "../../charts/plot.tsx";
import { SiteLink } from "../../ui/navigation.tsx";
import type { ChartData } from "../chart-data.ts";
import { measureText } from "../measure.ts";
import styles from "./marks.module.css";
import { verticalScale } from "./scales.ts";

const HEIGHT = 360;

function domainOf(values: readonly number[]): [number, number] {
  const [low = 0, high = 1] = extent(values);
  return low < high ? [low, high] : [low - 1, high + 1];
}

/** A point for each member, which leads to its page. Tab reaches the first, and the arrow keys go from left to right. */
export function ScatterPlot({
  title,
  points,
  x: across,
  y: up,
}: NonNullable<ChartData["scatter"]> & { title: string }): ReactNode {
  const x = scaleLinear(domainOf(points.map((point) => point.x)), [0, 1]).nice(6);
  const { y, yTicks } = verticalScale(domainOf(points.map((point) => point.y)), HEIGHT, up);
  const xTicks = x
    .ticks(6)
    .filter((value) => across.places !== 0 || Number.isInteger(value))
    .map((value) => ({ at: x(value), label: compactText(across, value) }));
  return (
    <Plot
      label={title}
      height={HEIGHT}
      xTicks={xTicks}
      yTicks={yTicks}
      xLabel={labelWithUnit(across)}
      yLabel={labelWithUnit(up)}
    >
      {points.map((point, at) => {
        const tip = `${point.label}\n${across.label}: ${measureText(across, point.x)}\n${up.label}: ${measureText(up, point.y)}`;
        return (
          <SiteLink
            key={point.href}
            href={point.href}
            tabIndex={at === 0 ? 0 : -1}
            data-tip={tip}
            aria-label={tip}
            className={styles.point}
          >
            <circle cx={percent(x(point.x))} cy={y(point.y).toFixed(1)} r={4} />
          </SiteLink>
        );
      })}
    </Plot>
  );
}
