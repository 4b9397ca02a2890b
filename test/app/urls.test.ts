import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withTimeParams, decodeSegment, heroHref, toParams, withParams } from "../../app/_lib/urls.ts";

const parsed = (href: string) => new URL(href, "http://localhost");
const anyText = fc.string({ unit: "grapheme", minLength: 1 });

describe("withParams", () => {
  test("sets, repeats and removes parameters, and keeps the fragment", () => {
    expect(withParams("/heroes?a=1&b=2#top", { a: null, c: ["ge:1", "in:x,y"] })).toBe(
      "/heroes?b=2&c=ge:1&c=in:x,y#top",
    );
    expect(withParams("/heroes?a=1", { a: [] })).toBe("/heroes");
  });

  test("carries any text", () => {
    const survives = (text: string) => parsed(withParams("/p", { q: text })).searchParams.get("q") === text;
    fc.assert(fc.property(anyText, survives), { seed: 1, examples: [["%3A"], ["a&b=c#d"], ["1+1"]] });
  });
});

test("any name is one segment of a hero's address", () => {
  const survives = (name: string) => decodeSegment(parsed(heroHref(`x${name}`)).pathname.split("/")[2]) === `x${name}`;
  fc.assert(fc.property(anyText, survives), { seed: 1, examples: [["AC/DC"], ["100%"], ["%2F"], ["<b>é?#"]] });
  expect(heroHref("\ud800")).toBe("/heroes/%EF%BF%BD");
});

describe("atSameMoment", () => {
  const past = toParams({ "tx-id": "0", "valid-time": "2020-01-01", publisher: "Toho" });

  test("carries the time and nothing else", () => {
    expect(withTimeParams("/powers?powers=flight#all", past)).toBe(
      "/powers?powers=flight&tx-id=0&valid-time=2020-01-01#all",
    );
  });

  test("leaves alone a link with a moment of its own, and any link in the present", () => {
    expect(withTimeParams("/heroes?tx-id=5", past)).toBe("/heroes?tx-id=5");
    expect(withTimeParams("/heroes", toParams({ q: "x" }))).toBe("/heroes");
  });
});
