export { type Bin, binIndex, checkBinCount, type Range, type Sample } from "./bins.ts";
export { leastOf } from "./least.ts";
export { numberBins, SCALES } from "./number-bins.ts";
export { percentile, percentileRank } from "./percentiles.ts";
export { type Interval, INTERVALS, parsePeriod, parseTime, type Period, periodName } from "./periods.ts";
export { fittingInterval, startOfYear, timeBins, yearOf } from "./time-bins.ts";
