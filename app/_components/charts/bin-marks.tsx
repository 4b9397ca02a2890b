import type { ReactNode } from "react";
import type { BinAxis, Span } from "./bin-axis.ts";
import styles from "./binned.module.css";
import { StretchedSvg } from "./plot.tsx";

// Each kind of mark is one path, so that a chart of thousands of months is still a handful of elements.

interface MarksProps {
  values: readonly (number | null)[];
  colour: string;
  height: number;
  y: (value: number) => number;
}

/** With more bins than this, a bar may be thinner than a pixel, so bars get an outline and no gap. */
const DENSE = 150;

function trace(values: MarksProps["values"], draw: (value: number, bin: number) => string | false): string {
  return values.map((value, bin) => (value !== null && draw(value, bin)) || "").join("");
}

/** Bars outside the selection fade. An open-ended bin is hollow, as it is not to scale. */
export function Columns(props: MarksProps & { axis: BinAxis; selection?: Span }): ReactNode {
  const { values, colour, height, y, axis, selection: [first, last] = [0, Infinity] } = props;
  const dense = values.length > DENSE;
  const gap = dense ? 0 : 0.05;
  const isOpen = (bin: number): boolean => axis.edges[bin] === null || axis.edges[bin + 1] === null;
  const bar = (value: number, bin: number): string => {
    // A minimum height keeps a count of 1 visible beside counts in the thousands.
    const top = Math.min(y(value), height - 1.5).toFixed(1);
    return `M${bin + gap} ${height}V${top}h${1 - 2 * gap}V${height}Z`;
  };
  return (
    <StretchedSvg width={values.length} height={height}>
      {[true, false].map((selected) => {
        const bars = (open: boolean): string =>
          trace(values, (value, bin) => {
            const inside = bin >= first && bin <= last;
            return value > 0 && inside === selected && isOpen(bin) === open && bar(value, bin);
          });
        return (
          <g key={String(selected)} fill={colour} stroke={colour} opacity={selected ? 1 : 0.3}>
            <path d={bars(false)} strokeWidth={dense ? 0.6 : 0} />
            <path d={bars(true)} strokeWidth={1.25} fillOpacity={0.15} />
          </g>
        );
      })}
    </StretchedSvg>
  );
}

/** The runs of bins without a value, along the baseline. */
function gaps(values: MarksProps["values"], baseline: number): string {
  const starts = (bin: number): boolean => values[bin] === null && values[bin - 1] !== null;
  const ends = (bin: number): boolean => values[bin] === null && values[bin + 1] !== null;
  return values.map((_, bin) => (starts(bin) ? `M${bin} ${baseline}` : "") + (ends(bin) ? `H${bin + 1}` : "")).join("");
}

/** A value is a dot on a stem, and 0 a dot on the baseline. A bin with nothing to measure is hatched and has no dot. */
export function Dots({ values, colour, height, y }: MarksProps): ReactNode {
  const at = (value: number, bin: number): string => `M${bin + 0.5} ${y(value).toFixed(1)}`;
  return (
    <StretchedSvg width={values.length} height={height}>
      <path d={gaps(values, height - 4)} className={styles.gap} />
      <g stroke={colour}>
        <path d={trace(values, (value, bin) => `${at(value, bin)}V${y(0)}`)} opacity={0.55} />
        <path
          d={trace(values, (value, bin) => `${at(value, bin)}v0`)}
          strokeWidth={values.length > DENSE ? 5 : 8}
          strokeLinecap="round"
        />
      </g>
    </StretchedSvg>
  );
}
