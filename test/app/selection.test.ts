import { describe, expect, test } from "vitest";
import { filterText } from "../../app/_lib/field-text.ts";
import { HEROES } from "../../app/_lib/format.ts";
import { filtersOn, selectionOf, toggleFilter } from "../../app/_lib/selection.ts";
import type { FieldDescription, ResourceDescription } from "../../lib/resources/model/shapes.ts";

function field(name: string, type: FieldDescription["type"], more: Partial<FieldDescription> = {}): FieldDescription {
  return {
    name,
    parameter: name,
    attribute: name,
    label: name,
    type,
    many: false,
    derived: false,
    writable: true,
    ...more,
  };
}

const publisher = field("publisher", "reference", { many: true });
const powers = field("powers", "category", { many: true });

describe("toggled", () => {
  test("gathers alternatives in one filter, and takes them out again", () => {
    expect(toggleFilter(publisher, [], "Toho")).toEqual(["Toho"]);
    expect(toggleFilter(publisher, ["Toho"], "Ace, Inc.")).toEqual(["in:Toho,Ace\\, Inc."]);
    expect(toggleFilter(publisher, ["in:Toho,Ace\\, Inc."], "Toho")).toEqual(["Ace, Inc."]);
    expect(toggleFilter(publisher, ["Toho"], "Toho")).toEqual([]);
  });

  test("requires each value of a list", () => {
    expect(toggleFilter(powers, ["flight"], "agility")).toEqual(["flight", "agility"]);
  });

  test("keeps a value that looks like an operator a value", () => {
    expect(toggleFilter(publisher, ["missing:true"], "ne:ver")).toEqual(["eq:ne:ver"]);
  });
});

test("a selection takes only the resource's own filters, whatever its fields are called", () => {
  const resource = { fields: [powers, field("__proto__", "text")] } as ResourceDescription;
  const params = new URLSearchParams("powers=flight&powers=&utm_source=x&offset=40&q=man&__proto__=a");
  const selection = selectionOf({ resource, noun: HEROES, listPath: "/heroes" }, params);
  expect(Object.entries(selection.filters)).toEqual([
    ["q", ["man"]],
    ["powers", ["flight"]],
    ["__proto__", ["a"]],
  ]);
  expect(filtersOn(selection, "constructor")).toEqual([]);
});

test.each([
  [field("height", "decimal", { unit: "cm" }), "ge:10800", "from 10,800 cm"],
  [field("debut", "month"), "lt:1963-09", "before Sep 1963"],
  [field("year", "year"), "gt:1954", "after 1954"],
  [powers, "in:super-strength,flight", "Super Strength or Flight"],
  [publisher, "missing:true", "unknown"],
])("a filter reads as words: %# ", (subject, filter, words) => {
  expect(filterText(subject, filter)).toBe(words);
});
