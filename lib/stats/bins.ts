import { bisector } from "d3-array";
import { ExplorerError } from "../support/errors.ts";

/** Holds the values in [from, to). A bin without one of the two is open at that end. */
export interface Bin {
  readonly key: string;
  readonly label: string;
  readonly from?: number;
  readonly to?: number;
  readonly outlier?: "below" | "above";
  /** The top of the scale, if it is one of this bin's ends. It belongs to the bin below it: 100 is in 90–100. */
  readonly top?: number;
}

/** A value and how often it occurs. */
export interface Sample {
  readonly value: number;
  readonly count: number;
}

/** The ends that an axis must reach, both inclusive. An end left out is taken from the data. */
export interface Range {
  readonly from?: number;
  readonly to?: number;
}

const byEnd = bisector((bin: Bin) => bin.to ?? Infinity);

/** The place of `value` among bins that are in order, or -1. */
export function binIndex(bins: readonly Bin[], value: number): number {
  const index = value === bins.at(-1)?.top ? byEnd.left(bins, value) : byEnd.right(bins, value);
  return index < bins.length && value >= (bins[index].from ?? -Infinity) ? index : -1;
}

export function checkBinCount(count: number, maxBins: number): void {
  if (count <= maxBins) return;
  throw new ExplorerError(`This answer needs ${count} bins, and the limit is ${maxBins} (MAX_BINS).`, {
    code: "too-many-bins",
    hint: "Ask for wider bins or fewer series, or for a narrower range.",
  });
}
