import { expect, test } from "vitest";
import { TextCache } from "../../../lib/datalog/query/text-cache.ts";

test.each([
  ["entries", 2, Infinity],
  ["characters", Infinity, 2],
])("keeps what is in use, and drops the rest at the limit on %s", (_, maxEntries, maxCharacters) => {
  const cache = new TextCache<string>(maxEntries, maxCharacters);
  cache.set("a", "A");
  for (const text of "bcdefg") {
    cache.set(text, text.toUpperCase());
    expect(cache.get("a")).toBe("A");
  }
  expect([..."bcdg"].map((text) => cache.get(text))).toEqual([undefined, undefined, undefined, "G"]);
});

test("does not keep a text that is over the limit by itself", () => {
  const cache = new TextCache<number>(2, 3);
  cache.set("long", 1);
  expect(cache.get("long")).toBeUndefined();
});
