import { expect, test } from "vitest";
import { kw } from "../../../lib/edn/index.ts";
import { label, toKeyword } from "../../../lib/features/heroes/labels.ts";

test.each([
  ["Vision - X-Ray", "vision-x-ray"],
  ["God / Eternal", "god-eternal"],
  ["Yoda's species", "yodas-species"],
  ["Yoda’s species", "yodas-species"],
  ["Télépathie", "télépathie"],
  ["超能力 Сила", "超能力-сила"],
  ["शक्ति", "शक्ति"],
])("%s is the keyword :%s", (text, name) => {
  expect(toKeyword(text)).toBe(kw(name));
});

test("text without a letter or digit is no keyword", () => {
  expect(toKeyword(" / ")).toBeUndefined();
});

test.each([
  ["super-strength", "Super Strength"],
  ["vision-x-ray", "Vision: X-Ray"],
  ["weapon-based-powers", "Weapon-Based Powers"],
  ["toxin-and-disease-control", "Toxin and Disease Control"],
  ["sister-in-law", "Sister-in-Law"],
  ["half-brother", "Half-Brother"],
  ["the-force", "The Force"],
  ["debut/year", "Debut Year"],
])(":%s reads as %s, which gives the keyword back", (name, text) => {
  expect(label(kw(name))).toBe(text);
  expect(toKeyword(text)?.text).toBe(name.replace("/", "-"));
});
