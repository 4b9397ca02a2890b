import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { type Db, pull, q } from "../../../../lib/datalog/index.ts";
import { kw, toJson } from "../../../../lib/edn/index.ts";
import { cleanHeroFiles, loadHeroFiles, loadReport } from "../../../../lib/features/heroes/load/index.ts";
import { writeFiles } from "../../../helpers/csv.ts";
import { TEST_ORIGIN } from "../../../helpers/store.ts";
import { startTestSystem } from "../../../helpers/system.ts";

const INFORMATION = `,name,Gender,Eye color,Height,Publisher,Weight
0,Owl,Male,blue,170.0,Acme,70.0
1,Owl,Female,green,160.0,Acme,55.0
2,Colossa,Female,-,30.5,Acme,16.0
3,Wisp,-,-,-99.0,,-99.0
`;
const POWERS = "hero_names,Flight,Vision - X-Ray\nOwl,True,True\nWisp,True,False\n";
const PROFILES = `Name,Speed,Full name,Gender,Height,Weight,Creator,Team Affiliation,Relatives,First appearance,Total Power
Owl,,Al Doe,Male,5'7 // 170 cm,154 lb // 70 kg,Acme,No team connections added yet.,-,-,0.0
Owl,40,Ann Roe,Female,5'3 // 160 cm,121 lb // 55 kg,Acme,"Birds (Leader), Formerly: Club","Bea Roe (sister), Cy Roe (son), unnamed mother","Owl #1 (May, 1939)",40
Colossa,10,Bea Roe,Female,100'0 // 30.5 meters,36400 lb // 16 tons,Acme,Club,Ann Roe (sister),Giants (1954),10
`;

const PATTERN = `[:name :kind :full-name :gender :eye-color :height :weight :powers :debut/year :debut/month :weapons
  {:publisher [:name]} {:nemesis [:name]} {:stats [:stat/name :stat/value]} {:namesakes 1}
  {:team-affiliation [:team/name :team/leader? :team/former?]} {:relatives [:relationship {:relative [:name :kind]}]}]`;

const sorted = (_: string, value: unknown) =>
  Array.isArray(value) ? value.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b))) : value;
const hero = (db: Db, name: string) =>
  JSON.parse(JSON.stringify(toJson(pull(db, PATTERN, [kw("name"), name]))), sorted);
const names = (db: Db) => q<string[]>("[:find [?name ...] :where [_ :name ?name]]", db).sort();

async function newStore() {
  const system = await startTestSystem();
  onTestFinished(system.stop);
  const { store } = system;
  const db = async () => (await store.at()).db;
  const load = async (...contents: string[]) => (await loadHeroFiles(store, writeFiles(...contents)), db());
  return { ...system, db, load };
}

test("the files join on the name, and rows that share one stay different people", async () => {
  const db = await (await newStore()).load(INFORMATION, POWERS, PROFILES);
  expect(hero(db, "Owl")).toEqual({
    name: "Owl",
    kind: "hero",
    "full-name": ["Ann Roe"],
    gender: "female",
    "eye-color": "green",
    height: 160,
    weight: 55,
    powers: ["flight", "vision-x-ray"],
    "debut/year": 1939,
    "debut/month": "1939-05-01T00:00:00.000Z",
    publisher: [{ name: "Acme" }],
    stats: [
      { "stat/name": "speed", "stat/value": 40 },
      { "stat/name": "total-power", "stat/value": 40 },
    ],
    "team-affiliation": [
      { "team/name": "Birds", "team/leader?": true, "team/former?": false },
      { "team/name": "Club", "team/leader?": false, "team/former?": true },
    ],
    relatives: [
      { relationship: "sister", relative: { name: "Colossa", kind: "hero" } },
      { relationship: "son", relative: { name: "Cy Roe", kind: "person" } },
    ],
    namesakes: [
      {
        "full-name": ["Al Doe"],
        gender: "male",
        "eye-color": "blue",
        height: 170,
        weight: 70,
        publisher: [{ name: "Acme" }],
      },
    ],
  });
  expect(hero(db, "Colossa")).toMatchObject({ height: 3050, weight: 16_000, "debut/year": 1954 });
  expect(hero(db, "Wisp")).toEqual({ name: "Wisp", kind: "hero", powers: ["flight"] });
  expect(names(db)).toEqual(["Acme", "Colossa", "Cy Roe", "Owl", "Wisp"]);
});

test.each(["012", "021", "102", "120", "201", "210"])(
  "files loaded one at a time, in the order %s, give the same",
  async (order) => {
    const files = [INFORMATION, POWERS, PROFILES];
    const [together, apart] = [await (await newStore()).load(...files), await newStore()];
    for (const index of order) await apart.load(files[Number(index)]);
    const db = await apart.db();
    expect(names(db).map((name) => hero(db, name))).toEqual(names(together).map((name) => hero(together, name)));
  },
);

test("a file loaded before is skipped, so edits survive until it is forced", async () => {
  const { store, db } = await newStore();
  const paths = writeFiles(INFORMATION, POWERS, PROFILES);
  await loadHeroFiles(store, paths);
  await loadHeroFiles(store, paths, { force: true });
  expect(store.latest()?.txId).toBe(0);
  expect((await store.summary(0))?.origin).toMatchObject({ kind: "files", files: { length: 3 } });

  await store.write(async (draft) => void (await draft.apply([{ name: "Owl", height: 1 }])), {
    origin: TEST_ORIGIN,
  });
  expect((await loadHeroFiles(store, paths)).skipped).toHaveLength(3);
  expect(hero(await db(), "Owl").height).toBe(1);
  await loadHeroFiles(store, paths, { force: true });
  expect(hero(await db(), "Owl").height).toBe(160);
});

test("a forced load mends a base that was split at commas, and a relative who was a list", async () => {
  const { store, db } = await newStore();
  const paths = writeFiles(
    'Name,Base,Relatives\nOwl,"The Barn, Salem","Bo Roe (son); Roe and Doe Family Tree (more relatives)"\n',
  );
  await loadHeroFiles(store, paths);
  const misread = [
    [kw("db/retract"), [kw("name"), "Owl"], kw("base"), "The Barn, Salem"],
    {
      name: "Owl",
      base: ["The Barn", "Salem"],
      relatives: [{ relative: { name: "Roe" }, relationship: kw("relative") }],
    },
  ];
  await store.write(async (draft) => void (await draft.apply(misread)), { origin: TEST_ORIGIN });
  await loadHeroFiles(store, paths, { force: true });
  expect(toJson(pull(await db(), "[:base {:relatives [{:relative [:name]}]}]", [kw("name"), "Owl"]))).toEqual({
    base: ["The Barn, Salem"],
    relatives: [{ relative: { name: "Bo Roe" } }],
  });
});

test("a load with a broken file stores nothing", async () => {
  const { store, load } = await newStore();
  await expect(load(INFORMATION, `${POWERS}Moth,True,False,True\n`)).rejects.toThrow(
    "file-2.csv, line 4: this row has 4 cells",
  );
  await expect(load(INFORMATION, "city,people\nOslo,1\n")).rejects.toThrow(
    "file-2.csv, line 1: the header is not that of a hero file.",
  );
  await expect(load("name,Height,height\nOwl,1,2\n")).rejects.toThrow('the column "height" appears twice');
  await expect(load("name;Height\nOwl;1,880\n")).rejects.toThrow(
    /line 2: "1,880" under Height may have a decimal mark/,
  );
  expect(store.latest()).toBeNull();
});

describe("a later file", () => {
  test("replaces the lists that it gives, and forgets people whom nobody lists", async () => {
    const { load } = await newStore();
    await load(INFORMATION, POWERS, PROFILES);
    const db = await load(
      "Name,Full name,Team Affiliation,Relatives\nOwl,Ann B. Roe,Club,Di Roe (mother)\n",
      "hero_names,Flight,Magic\nOwl,no,yes\n",
    );
    expect(hero(db, "Owl")).toMatchObject({
      height: 160,
      powers: ["magic", "vision-x-ray"],
      "team-affiliation": [{ "team/name": "Club", "team/former?": false }],
      relatives: [{ relative: { name: "Di Roe" } }],
      namesakes: { length: 1 },
    });
    expect(names(db)).not.toContain("Cy Roe");
  });

  test("changes only the ratings that it gives, and keeps the total their sum", async () => {
    const { load } = await newStore();
    const ratings = async (file: string) =>
      hero(await load(file), "Owl").stats.map((stat: Record<string, number>) => stat["stat/value"]);
    expect(await ratings("Name,Speed,Strength,Total Power\nOwl,40,10,50\n")).toEqual([40, 10, 50]);
    expect(await ratings("Name,Speed\nOwl,45\n")).toEqual([45, 10, 55]);
    expect(await ratings("Name,Speed,Strength,Total Power\nOwl,,20,20\n")).toEqual([45, 20, 65]);
    expect(await ratings("Name,Total Power\nOwl,70\n")).toEqual([45, 20, 70]);
  });

  test("about a known namesake alone changes only that namesake", async () => {
    const { load } = await newStore();
    await load(INFORMATION, POWERS, PROFILES);
    const db = await load("Name,Full name,Weight\nOwl,Al Doe,72\n", "hero_names,Magic\nOwl,yes\n");
    expect(hero(db, "Owl")).toMatchObject({
      weight: 55,
      powers: ["flight", "vision-x-ray"],
      namesakes: [{ weight: 72, powers: ["magic"] }],
    });
  });

  test("about somebody else of the same name makes a namesake of the first", async () => {
    const { load } = await newStore();
    await load("Name,Full name,Height\nOwl,Ann Roe,160\n", 'Name,Nemeses,Weapons\nOwl,"Moth, Owl",Talons\n');
    expect(hero(await load("Name,Full name,Weight\nOwl,Zed Quill,90\n"), "Owl")).toEqual({
      name: "Owl",
      kind: "hero",
      "full-name": ["Zed Quill"],
      weight: 90,
      namesakes: [{ "full-name": ["Ann Roe"], height: 160, weapons: ["Talons"], nemesis: [{ name: "Moth" }] }],
    });
  });
});

const FAMILIES = `Name,Relatives
Owl,"Jo (father), Ann Roe (aunt)"
Moth,"Jo (son), Al Doe (uncle)"
Wisp,"Jo (uncle), Owl (cousin), Moth Major (cousin)"
Moth Major,Wisp (cousin)
`;

test("a bare given name does not join unrelated families, in this load or a later one", async () => {
  const { load } = await newStore();
  const josOf = (db: Db) =>
    Object.fromEntries(
      q<[string, string][]>(
        `[:find ?hero ?jo :where [?h :name ?hero] [?h :relatives ?tie] [?tie :relative ?r] [?r :name ?jo]
                                 [(clojure.string/starts-with? ?jo "Jo")]]`,
        db,
      ),
    );
  const first = { Moth: "Jo (1)", Owl: "Jo (2)", Wisp: "Jo (2)" };
  expect(josOf(await load(FAMILIES))).toEqual(first);
  const later = 'Name,Relatives\nAnt,"Jo (son), Bo Poe (wife)"\nOwl,"Jo (father), Di Roe (aunt)"\n';
  expect(josOf(await load(later))).toEqual({ ...first, Ant: "Jo (3)" });
});

test("an evicted hero's name is left in no relative, whether a load or an edit tied them", async () => {
  const { store, db, load, request, folder } = await newStore();
  await load(FAMILIES);
  const body = JSON.stringify({ name: "Ant", relatives: [{ relative: "Owl", relationship: "niece" }] });
  const added = await request("/api/heroes", { method: "POST", headers: { "content-type": "application/json" }, body });
  expect(added.status).toBe(201);

  const idOf = async (name: string) => q<number>("[:find ?e . :in $ ?name :where [?e :name ?name]]", await db(), name);
  const [owl, major] = [await idOf("Owl"), await idOf("Moth Major")];
  for (const id of [owl, major]) await store.write((draft) => draft.evict(id), { origin: TEST_ORIGIN });
  const ties = async () => q<string[]>("[:find [?id ...] :where [_ :hero.relative/id ?id]]", await db()).sort();
  const left = await ties();
  expect(left).toEqual(expect.arrayContaining([`Ant/${owl}/niece`, `Wisp/${owl}/cousin`, `Wisp/${major}/cousin`]));
  for (const file of readdirSync(folder)) expect(readFileSync(join(folder, file), "latin1")).not.toMatch(/Owl\b/);

  await load("name,Height\nWisp,12\n");
  expect(await ties()).toEqual(left);
});

test("the report gives file, line, column and reason, and nothing of an evicted hero", async () => {
  const { store, db, load } = await newStore();
  const report = loadReport(await load(INFORMATION, PROFILES, "name,Height\nMoth,towering\n,12\n..,13\n"));
  expect(report.map(({ file, line, column, action, hero }) => [file, line, column, action, hero])).toEqual(
    expect.arrayContaining([
      ["file-1.csv", 1, "column 1", "dropped", undefined],
      ["file-1.csv", 4, "Weight", "corrected", "Colossa"],
      ["file-2.csv", 2, undefined, "namesake", "Owl"],
      ["file-2.csv", 3, "Relatives", "dropped", "Owl"],
      ["file-3.csv", 2, "Height", "not-understood", "Moth"],
      ["file-3.csv", 3, "name", "dropped", undefined],
      ["file-3.csv", 4, "name", "dropped", undefined],
    ]),
  );
  const moth = q<number>('[:find ?e . :where [?e :name "Moth"]]', await db());
  await store.write((draft) => draft.evict(moth), { origin: TEST_ORIGIN });
  expect(JSON.stringify(loadReport(await db()))).not.toMatch(/Moth|towering/);
});

test("a spreadsheet's version of the files gives the same heroes", async () => {
  const saved = [
    "Our heroes\r\n\r\nWEIGHT;Publisher;height;eye_colour;GENDER;Name\r\n70,0;Acme;170,0;blue;Male;Owl\r\n55;Acme;160;green;Female;Owl\r\n;;;;;\r\n16,0;Acme;30,5;-;Female;Colossa\r\n-99,0;;-99,0;-;-;Wisp\r\n42;;;;;Total\r\n",
    Buffer.from("\uFEFFvision - x-ray\tHERO_NAMES\tFlight\nTRUE\tOwl\tyes\n0\tWisp\t1\n", "utf16le"),
  ];
  const { heroes } = await cleanHeroFiles(writeFiles(...saved));
  expect(heroes).toEqual((await cleanHeroFiles(writeFiles(INFORMATION, POWERS))).heroes);
  expect(heroes).toHaveLength(3);
});
