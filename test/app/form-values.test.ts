import { beforeAll, describe, expect, test } from "vitest";
import {
  bodyOf,
  changedFields,
  formValuesOf,
  editableFields,
  type FormState,
  mergeTheirs,
  resolveConflict,
} from "../../app/_components/editing/form-values.ts";
import type { Item } from "../../app/_lib/members.ts";
import { dbWith, emptyDb } from "../../lib/datalog/index.ts";
import { heroResources } from "../../lib/features/heroes/resources.ts";
import { HERO_SCHEMA } from "../../lib/features/heroes/schema.ts";
import { resourceNamed } from "../../lib/resources/model/catalog.ts";
import type { FieldDescription } from "../../lib/resources/model/shapes.ts";
import { describe as describeResource } from "../../lib/resources/read/describe.ts";
import { ResourceService } from "../../lib/resources/routes/service.ts";

let fields: FieldDescription[];
beforeAll(() => {
  const db = dbWith(emptyDb(), HERO_SCHEMA);
  const catalog = new ResourceService([heroResources]).catalogOf(db);
  fields = editableFields(describeResource(db, catalog, resourceNamed(catalog, "heroes")));
});

const team = (name: string, leader = false, former = false) => ({
  "team/name": name,
  "team/leader?": leader,
  "team/former?": former,
});
const STORM = {
  name: "Storm",
  height: 180,
  powers: ["flight", "weather-control"],
  "team-affiliation": [team("X-Men")],
};

const storm = (changes: Item) => formValuesOf(fields, { ...STORM, ...changes });
const typed = (changes: Item): FormState => ({ base: storm({}), values: storm(changes), conflicts: new Map() });
const merged = (mine: Item, theirs: Item) => mergeTheirs(fields, typed(mine), storm(theirs));
const patchOf = (state: FormState) => bodyOf(changedFields(fields, state), state.values);
const field = (name: string) => fields.filter((candidate) => candidate.name === name)[0];

describe("a form's draft", () => {
  test("offers ratings one by one, teams as parts, and no namesakes", () => {
    const names = fields.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(["strength", "team-affiliation", "relatives", "nemesis"]));
    expect(names.filter((name) => ["stats", "team", "namesakes"].includes(name))).toEqual([]);
  });

  test("sends only what changed, and null for what was emptied", () => {
    expect(patchOf(typed({ powers: ["weather-control", "flight"], race: " " }))).toEqual({});
    expect(patchOf(typed({ height: "", "debut/month": "1975-05-01T00:00:00.000Z" }))).toEqual({
      height: null,
      "debut/month": "1975-05",
    });
  });
});

describe("merging with someone else's save", () => {
  test.each([
    ["other fields", { height: 181 }, { weight: 60 }, { height: "181" }],
    ["the same change", { height: 181 }, { height: 181 }, {}],
    [
      "other values of one list",
      { powers: ["flight", "weather-control", "magic"] },
      { powers: ["flight", "agility"] },
      { powers: ["Flight", "Magic", "Agility"] },
    ],
  ])("needs no choice for %s", (_, mine, theirs, patch) => {
    const state = merged(mine, theirs);
    expect(state.conflicts.size).toBe(0);
    expect(patchOf(state)).toEqual(patch);
  });

  test.each([
    ["two values", { height: 181 }, { height: 182 }],
    ["a value and its removal", { height: 181 }, { height: undefined }],
    ["two first values", { weight: 60 }, { weight: 61 }],
    [
      "two states of a part",
      { "team-affiliation": [team("X-Men", true)] },
      { "team-affiliation": [team("X-Men", false, true)] },
    ],
    ["a removed and a changed part", { "team-affiliation": [] }, { "team-affiliation": [team("X-Men", true)] }],
  ])("keeps the typing and marks a clash for %s", (_, mine, theirs) => {
    const state = merged(mine, theirs);
    expect([...state.conflicts.keys()]).toEqual(Object.keys(mine));
    expect(state.values).toEqual(storm(mine));
  });

  test("keeps a clash through later saves, until it is settled or goes away", () => {
    const later = storm({ height: 182, weight: 60 });
    const state = mergeTheirs(fields, merged({ height: 181 }, { height: 182 }), later);
    expect([...state.conflicts.keys()]).toEqual(["height"]);
    expect(patchOf(resolveConflict(state, field("height"), "theirs"))).toEqual({});
    const kept = mergeTheirs(fields, resolveConflict(state, field("height"), "mine"), later);
    expect([kept.conflicts.size, patchOf(kept)]).toEqual([0, { height: "181" }]);
    expect(mergeTheirs(fields, state, storm({ height: 181 })).conflicts.size).toBe(0);
  });

  test("gives up only the disputed part when theirs wins", () => {
    const mine = { "team-affiliation": [team("X-Men", true), team("Avengers")] };
    const state = resolveConflict(merged(mine, { "team-affiliation": [] }), field("team-affiliation"), "theirs");
    expect(state.values).toEqual(storm({ "team-affiliation": [team("Avengers")] }));
  });
});
