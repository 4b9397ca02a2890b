import { afterEach, expect, it, vi } from "vitest";
import { runYielding } from "../../lib/store/batching.ts";

afterEach(() => vi.restoreAllMocks());

it("lets other work run during a series of tasks that are each too short to pause", async () => {
  let now = performance.now();
  vi.spyOn(performance, "now").mockImplementation(() => now);
  function* threeMilliseconds() {
    now += 3;
    yield;
  }
  let [done, doneBeforeTheTurn] = [0, Infinity];
  setImmediate(() => (doneBeforeTheTurn = done));
  for (; done < 20; done++) await runYielding(threeMilliseconds());
  expect(doneBeforeTheTurn).toBeLessThan(5);
});
