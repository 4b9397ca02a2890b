import { extent, scaleLinear } from "d3";
import { compactText } from "../../../_lib/field-text.ts";
import type { Tick } from "../../charts/plot.tsx";
import type { Measure } from "../measure.ts";

/** A value's place in a stack. Positive values pile up from zero, and negative ones hang below it. */
export type Segment = readonly [from: number, to: number];

export function stackOf(values: readonly (number | null)[]): Segment[] {
  let [below, above] = [0, 0];
  return values.map((value) => {
    if (value !== null && value < 0) return [below, (below += value)];
    return [above, (above += value ?? 0)];
  });
}

/** The least and the greatest of the values, and zero between them. Never an empty range. */
export function domainWithZero(values: readonly (number | null)[]): [number, number] {
  const [low = 0, high = 0] = extent([0, ...values], (value) => value ?? undefined);
  return [low, low === high ? 1 : high];
}

/** A vertical scale with round ends, and its ticks. */
export function verticalScale(
  domain: readonly [number, number],
  height: number,
  measure: Measure,
): { y: (value: number) => number; yTicks: Tick[] } {
  const y = scaleLinear(domain, [height, 0]).nice(4);
  const ticks = y.ticks(4).filter((value) => measure.places !== 0 || Number.isInteger(value));
  return { y, yTicks: ticks.map((value) => ({ at: y(value), label: compactText(measure, value) })) };
}
