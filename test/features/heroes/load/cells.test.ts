import { describe, expect, test } from "vitest";
import { toJson } from "../../../../lib/edn/index.ts";
import { readDebut } from "../../../../lib/features/heroes/load/cells/debut.ts";
import { splitList, splitPlaces } from "../../../../lib/features/heroes/load/cells/lists.ts";
import { HEIGHT, readMeasure, WEIGHT } from "../../../../lib/features/heroes/load/cells/measures.ts";
import { readRelatives } from "../../../../lib/features/heroes/load/cells/relatives.ts";
import { readTeams } from "../../../../lib/features/heroes/load/cells/teams.ts";

const ignore = () => undefined;

test.each([
  ["6'2 // 188 cm", HEIGHT, 188],
  ["100'0 // 30.5 meters", HEIGHT, 3050],
  ["100'0 // 30,5 meters", HEIGHT, 3050],
  ["1,88 m", HEIGHT, 188],
  [`6'2"`, HEIGHT, 187.96],
  ["6'2 // 0 cm", HEIGHT, 187.96],
  ["- // 0 cm", HEIGHT, undefined],
  ["tall", HEIGHT, undefined],
  ["1e308 m", HEIGHT, undefined],
  ["-5", HEIGHT, undefined],
  ["90 kg", HEIGHT, undefined],
  ["4000 lb // 2 tons", WEIGHT, 2000],
  ["200000000 lb // 90,000 tons", WEIGHT, 90_000_000],
  ["210 lb", WEIGHT, 95.25],
  ["95.5", WEIGHT, 95.5],
])("the measure %s", (text, quantity, value) => {
  expect(readMeasure(text, quantity, ".", ignore)).toBe(value);
  expect(readMeasure(text, quantity, ",", ignore)).toBe(value);
});

test.each<[string, number?, number?]>([
  ["Owl Tales #27 (May, 1939)", 1939, 5],
  ["Owl Tales #2 (March, 2008) (as Red); Owl #1 (Sept. 1962)", 1962, 9],
  ["Owl #35 (September, 1962), Owl #27 (January 1962)", 1962, 1],
  ["Owl #1 (Spring 1940)", 1940],
  ["Owl (1954)", 1954],
  ["Owl (August 24, 1990)", 1990, 8],
  ["2000 AD no. 2 (5 March 1977)", 1977, 3],
  ["Owl #34 (February-March 1961)", 1961, 2],
  ["Owl Vol 1 #107 October, 1977", 1977, 10],
  ["Owl #3 (1963-09)", 1963, 9],
  ["Owl 1984 (2020)", 2020],
  ["Owl (1964) #131 (March, 1976)", 1976, 3],
  ["Owl #5, 2007", 2007],
  ["Aunt May Special #1 (1990)", 1990],
  ["Owl Annual #2001"],
  ["Owl (2099) #1"],
  ["Owl (2099)"],
  ["Owl 1985 #4"],
])("the debut in %s", (text, year, month) => {
  expect(readDebut(text, 2026)).toEqual(year && { year, month });
});

test("(Leader) marks one team, Formerly: all that follow, and a team listed both ways is current", () => {
  const teams = readTeams("A (Leader), B (East, West), Formerly: C (Leader), A, S.H.I.E.L.D.", ignore);
  expect(teams.map((team) => Object.values(team))).toEqual([
    ["A", true, false],
    ["B (East, West)", false, false],
    ["C", true, true],
    ["S.H.I.E.L.D.", false, true],
  ]);
});

test("lists split outside parentheses only", () => {
  expect(splitList("A (b, c); Roy Doe, Jr., D,, D")).toEqual(["A (b, c)", "Roy Doe, Jr.", "D"]);
});

test("bases split only at semicolons", () => {
  expect(splitPlaces("The Cave, Chicago, Illinois; Paris (north; south), France; -")).toEqual([
    "The Cave, Chicago, Illinois",
    "Paris (north; south), France",
  ]);
});

test.each([
  "Ann Lee (wife); Lee and Roe Family Tree (more relatives)",
  "Ann Lee (wife), Lee & Roe families",
  "Ann Lee (wife); Clan Roe (relatives)",
  "Ann Lee (wife); See Roe Genealogy",
  "Ann Lee (wife); The Roes (other relatives)",
])("a pointer to a list of relatives is not a person: %s", (text) => {
  const actions: string[] = [];
  expect(readRelatives(text, (action) => actions.push(action))).toMatchObject([{ relative: { name: "Ann Lee" } }]);
  expect(actions).toEqual(["dropped"]);
});

describe("relatives", () => {
  test.each([
    ["A, B (brothers)", "A brother|B brother"],
    ["Al and Bo (children, deceased)", "Al child|Bo child"],
    ["Al, Bo (Sister)", "Al|Bo sister"],
    ["Al; Bo, Cy (brothers-in-law)", "Al|Bo brother-in-law|Cy brother-in-law"],
    ["Al Doe (Brother Owl, step-father, deceased)", "Al Doe stepfather"],
    ["Ann Doe (Owl) (wife); Al Doe, Jr. (son by Ann)", "Ann Doe wife|Al Doe, Jr. son"],
    ["Ann (ex-wife) Al (son)", "Ann ex-wife|Al son"],
    ["Ann (mother, deceased; Al (brother)", "Ann mother|Al brother"],
    ["Ann Doe a.k.a. Owl (sister),\nFather Al Doe (uncle).", "Ann Doe sister|Father Al Doe uncle"],
    ["Mr. and Mrs. Doe (parents)", "Mr. Doe parent|Mrs. Doe parent"],
    ["Owl (Ann Doe), wife", "Owl wife"],
    ["Al, Bo, three unidentified others (sons)", "Al son|Bo son"],
    ["J'son of Owls (father)", "J'son of Owls father"],
    ["Иван (отец)", "Иван отец"],
    ["unnamed mother, Mother (unnamed), Two sons, Unidentified parents (deceased), Doe Family, None", ""],
  ])("%s", (text, expected) => {
    const ties = toJson(readRelatives(text, ignore)) as { relative: { name: string }; relationship?: string }[];
    expect(ties.map(({ relative, relationship = "" }) => `${relative.name} ${relationship}`.trim()).join("|")).toBe(
      expected,
    );
  });
});
