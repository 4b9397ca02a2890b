import { quantile } from "d3-array";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  binIndex,
  fittingInterval,
  numberBins,
  percentile,
  percentileRank,
  type Sample,
  SCALES,
  startOfYear,
  timeBins,
} from "../../lib/stats/index.ts";

const samples = (...values: number[]): Sample[] => values.map((value) => ({ value, count: 1 }));
const keys = (bins: readonly { key: string }[]): string[] => bins.map((bin) => bin.key);
const robust = { scale: "robust", count: 10, maxBins: 1000 } as const;

describe("timeBins", () => {
  it("has a bin for every month, across a year's end", () => {
    const bins = timeBins(Date.parse("1962-11-30T23:59:59Z"), Date.parse("1963-02-01"), "month", 100);
    expect(keys(bins)).toEqual(["1962-11", "1962-12", "1963-01", "1963-02"]);
    expect(bins[2]).toMatchObject({ label: "Jan 1963", from: Date.parse("1963-01-01"), to: Date.parse("1963-02-01") });
  });

  it("knows leap days, decades and the first century", () => {
    const days = timeBins(Date.parse("2000-02-28"), Date.parse("2000-03-01"), "day", 100);
    expect(keys(days)).toEqual(["2000-02-28", "2000-02-29", "2000-03-01"]);
    expect(keys(timeBins(startOfYear(1939), startOfYear(1960), "decade", 100))).toEqual([
      "1930",
      "1940",
      "1950",
      "1960",
    ]);
    expect(keys(timeBins(startOfYear(99), startOfYear(100), "year", 100))).toEqual(["99", "100"]);
  });

  it("refuses too many bins before it makes any", () => {
    expect(() => timeBins(startOfYear(1), startOfYear(9999), "day", 20_000)).toThrow(/limit is 20000 \(MAX_BINS\)/);
  });

  it("widens the interval until the span fits", () => {
    expect(fittingInterval(startOfYear(2000), startOfYear(2001), "day", 400)).toBe("day");
    expect(fittingInterval(startOfYear(1900), startOfYear(2000), "day", 400)).toBe("year");
  });
});

describe("numberBins", () => {
  const people = [150, 160, 165, 170, 175, 178, 180, 188, 195];

  it("gives a giant an overflow bin and the rest the axis", () => {
    const bins = numberBins(samples(...people, 10_800), robust);
    expect(bins[0]).toMatchObject({ from: 150, to: 155 });
    expect(bins.at(-1)).toEqual({ key: "200+", label: "200 and over", from: 200, outlier: "above" });
  });

  it("sets nothing aside when nothing is far out", () => {
    expect(numberBins(samples(...people), robust).some((bin) => bin.outlier)).toBe(false);
  });

  it("puts what has no logarithm below a log axis", () => {
    const bins = numberBins(samples(-1, 0, 1, 90_000), { ...robust, scale: "log", count: 4 });
    expect(keys(bins)).toEqual(["<1", "1", "10", "100", "1000", "10000"]);
  });

  it("does not split whole numbers, and keeps decimal edges round", () => {
    expect(numberBins(samples(1, 3), robust).map((bin) => bin.label)).toEqual(["1", "2", "3"]);
    expect(keys(numberBins(samples(0.1, 0.4), { ...robust, count: 3 }))).toEqual(["0.1", "0.2", "0.3", "0.4"]);
  });

  it("keeps to a range, with or without values in it", () => {
    expect(keys(numberBins(samples(5, 500), { ...robust, from: 10, to: 30, count: 2 }))).toEqual(["10", "20", "30"]);
    expect(numberBins([], robust)).toEqual([]);
  });

  it("holds every value in exactly one of its unbroken bins", () => {
    const values = fc.array(fc.oneof(fc.integer(), fc.double({ noNaN: true, min: -1e300, max: 1e300 })), {
      minLength: 1,
    });
    const holds = fc.property(values, fc.constantFrom(...SCALES), (numbers, scale) => {
      const bins = numberBins(samples(...numbers), { ...robust, scale });
      bins.slice(1).forEach((bin, index) => expect(bin.from).toBe(bins[index].to));
      for (const value of numbers) expect(binIndex(bins, value)).toBeGreaterThanOrEqual(0);
    });
    fc.assert(holds, { seed: 1963, numRuns: 300 });
  });
});

describe("percentiles", () => {
  it("agree with D3 on repeated values", () => {
    const counted = fc.array(fc.record({ value: fc.nat(100), count: fc.integer({ min: 1, max: 4 }) }), {
      minLength: 1,
    });
    const agrees = fc.property(counted, fc.nat(100), (given, percent) => {
      const all = given.flatMap(({ value, count }) => Array<number>(count).fill(value));
      expect(percentile(given, percent)).toBeCloseTo(quantile(all, percent / 100) ?? NaN);
    });
    fc.assert(agrees, { seed: 1939 });
  });

  it("are null, not 0, without values", () => {
    expect([percentile([], 50), percentileRank(1, [])]).toEqual([null, null]);
  });

  it("rank ties alike", () => {
    expect([0, 2, 9].map((value) => percentileRank(value, [0, 2, 2, 9]))).toEqual([12.5, 50, 87.5]);
  });
});
