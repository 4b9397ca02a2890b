export { type Bin, binIndex, checkBinCount, type Range, type Sample } from "./bins.ts";
export { numberBins, SCALES } from "./number-bins.ts";
export { percentile, percentileRank } from "./percentiles.ts";
export { fittingInterval, type Interval, INTERVALS, startOfYear, timeBins, yearOf } from "./time-bins.ts";
