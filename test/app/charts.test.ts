import { describe, expect, test } from "vitest";
import { axisOf, filteredSpan, spanFilters, spanWindow } from "../../app/_components/charts/bin-axis.ts";
import { designEmblem } from "../../app/_components/hero/emblem-design.ts";
import { type Period, zoomPeriod } from "../../app/timeline/view.ts";
import type { Histogram } from "../../lib/resources/model/shapes.ts";

function axisWith(kind: Histogram["kind"], edges: readonly (string | undefined)[]) {
  const read = (edge?: string) => (edge === undefined ? undefined : kind === "time" ? Date.parse(edge) : Number(edge));
  const bins = edges.slice(1).map((to, index) => {
    const from = edges[index];
    const filter = [from && `x=ge:${from}`, to && `x=lt:${to}`].filter(Boolean).join("&");
    return { key: `${index}`, label: `${index}`, from: read(from), to: read(to), count: 1, filter };
  });
  return axisOf({ kind, bins } as Histogram);
}

describe("an axis of numbers with open ends", () => {
  const axis = axisWith("number", [undefined, "100", "150", "200", "250", undefined]);

  test("turns a brush into filters, and those back into the brush", () => {
    expect(spanFilters(axis, [1, 2])).toEqual(["ge:100", "lt:200"]);
    expect(spanFilters(axis, [4, 4])).toEqual(["ge:250"]);
    for (const span of [
      [0, 0],
      [1, 2],
      [3, 4],
    ] as const)
      expect(filteredSpan(axis, spanFilters(axis, span))).toEqual(span);
  });

  test("marks the bins that a typed filter reaches into", () => {
    expect(filteredSpan(axis, ["gt:170", "lte:210"])).toEqual([2, 3]);
    expect(filteredSpan(axis, ["missing:true"])).toBeUndefined();
  });

  test("puts ticks on edges", () => {
    expect(axis.ticks.map(({ at, label }) => `${label} at ${at}`)).toEqual([
      "100 at 0.2",
      "150 at 0.4",
      "200 at 0.6",
      "250 at 0.8",
    ]);
  });
});

test("a brush over years zooms to their first and last months", () => {
  expect(spanWindow(axisWith("time", ["1960", "1961", "1962", "1963"]), [0, 1])).toEqual({
    from: "1960-01",
    to: "1961-12",
  });
});

test("an axis without bins has no ticks", () => {
  expect([axisWith("time", []).ticks, axisWith("number", []).ticks]).toEqual([[], []]);
});

describe("reframed", () => {
  const years = (from: number, to: number): Period => [Date.UTC(from, 0), Date.UTC(to, 0)];
  const whole = years(1940, 2020);

  test("zooms about the middle", () => {
    expect(zoomPeriod(whole, whole, 0.5, 0)).toEqual({ from: "1960-01", to: "1999-12" });
    expect(zoomPeriod(years(1960, 2000), whole, 2, 0)).toEqual({ from: null, to: null });
  });

  test("pans no further than the data", () => {
    expect(zoomPeriod(years(1960, 1970), whole, 1, 0.5)).toEqual({ from: "1965-01", to: "1974-12" });
    expect(zoomPeriod(years(1942, 1952), whole, 1, -0.5)).toEqual({ from: "1940-01", to: "1949-12" });
  });
});

describe("emblems", () => {
  test.each([
    ["Spider-Man", "SM"],
    ["The Flash II", "F"],
    ["Ra's al Ghul", "Ra"],
    ["Éclair", "É"],
    ["悟空", "悟"],
    ["%/", "?"],
  ])("%s has the monogram %s", (name, monogram) => expect(designEmblem(name).monogram).toBe(monogram));

  test("differ even between similar names", () => {
    const looks = Array.from({ length: 100 }, (_, index) =>
      JSON.stringify({ ...designEmblem(`Robin ${index}`), monogram: "" }),
    );
    expect(new Set(looks).size).toBeGreaterThan(90);
  });
});
