import { afterAll, beforeAll, expect, test } from "vitest";
import { q } from "../../../lib/datalog/index.ts";
import { RESERVED_NAMES } from "../../../lib/features/datasets/names.ts";
import { loadHeroFiles } from "../../../lib/features/heroes/load/index.ts";
import { fixedRoutes } from "../../../lib/server/features.ts";
import type { RouteInput } from "../../../lib/http/route.ts";
import { writeFiles } from "../../helpers/csv.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startTestSystem()));
afterAll(() => system.stop());

const post = (name: string, body: string, query: RouteInput["query"] = {}) =>
  system.call("importDataset", { query: { name, ...query }, body });
const ask = async (query: string) => q<unknown[]>(query, (await system.store.at()).db).sort();
const rows = async (name: string) => (await system.request(`/api/${name}`)).body.items;

const CITIES = "code,City,People\nOSL,Oslo,700\nBRN,Bern,130\nLIS,Lisbon,540\n";

test("a preview says what was found, and stores nothing", async () => {
  const before = system.store.latest();
  const { status, body } = await post("preview", "Visits\nid;seen\n1;01/02/2024\n", { "dry-run": true });
  expect(status).toBe(200);
  expect(body).toMatchObject({
    encoding: "utf-8",
    separator: ";",
    "header-row": 2,
    key: "id",
    rows: 1,
    questions: [{ field: "seen", option: "date-order", line: 3 }],
  });
  expect(system.store.latest()).toEqual(before);
});

test("importing again updates by key, keeps the file's order, and reports the changes", async () => {
  const first = await post("cities", CITIES);
  expect([first.status, first.headers.get("location"), first.body.added]).toEqual([201, "/api/cities", 3]);
  const logged = system.store.latest();
  expect((await post("cities", CITIES)).body).toMatchObject({ added: 0, changed: 0, removed: 0, unchanged: 3 });
  expect(system.store.latest()).toEqual(logged);

  const next = "code,City,People\nROM,Rome,2800\nOSL,Oslo,\nLIS,Lisbon,540\n";
  const changes = { added: 1, changed: 1, removed: 1, unchanged: 1 };
  expect((await post("cities", next, { "dry-run": true })).body).toMatchObject(changes);
  expect(await post("cities", next)).toMatchObject({ status: 200, body: changes });
  expect(await rows("cities")).toMatchObject([
    { code: "ROM", people: 2800 },
    { code: "OSL" },
    { code: "LIS", people: 540 },
  ]);
  expect(await ask("[:find [?n ...] :where [_ :cities/people ?n]]")).toEqual([2800, 540]);
});

test("a column is charted as years only if its name and its values both say so", async () => {
  await post("staff", "id,Birth year,Pay per year,Visits this year\n1,1962,1500,3\n2,1990,2400,14\n");
  const kinds = ["birth-year", "pay-per-year", "visits-this-year"].map(
    async (field) => (await system.request(`/api/stats/histogram?attribute=staff/${field}`)).body.kind,
  );
  expect(await Promise.all(kinds)).toEqual(["time", "number", "number"]);
});

test("a column's type, and the key's, may change, and a column may go", async () => {
  await post("parts", "id,size,note\n1,2,a\n2,3,b\n");
  const { body } = await post("parts", "id,size\n1,2.5\n2,3\nx9,4\n");
  expect(body).toMatchObject({ added: 1, changed: 2, removed: 0, columns: [{ type: "text" }, { type: "decimal" }] });
  expect(await ask("[:find ?id ?size :where [?e :parts/id ?id] [?e :parts/size ?size]]")).toEqual([
    ["1", 2.5],
    ["2", 3],
    ["x9", 4],
  ]);
  expect(await ask("[:find ?e :where [?e :db/ident :parts/note]]")).toEqual([]);
});

test("a type is kept from one import to the next only where it loses nothing", async () => {
  await post("kept", "id,zip,price,code,later\n1,123,1.5,007,\n");
  const { body } = await post("kept", "id,zip,price,code,later\n1,0123,2,7,5\n");
  expect(body.columns.map(({ type }: { type: string }) => type)).toEqual([
    "integer",
    "text",
    "decimal",
    "text",
    "integer",
  ]);
});

test("lists and references join in one query, and are remembered", async () => {
  await loadHeroFiles(system.store, writeFiles("name,Height\nOwl,170\nMoth,20\n"));
  await post("towns", CITIES);
  const declared = { list: "heroes", reference: ["heroes:heroes", "town:towns", "after:visits"] };
  const { body } = await post("visits", "id,heroes,town,after\n1,owl; Nobody,OSL,2\n2,Moth,BRN,\n", declared);
  expect(body["odd-values"]).toEqual([{ field: "heroes", line: 2, value: "Nobody" }]);
  const joined =
    "[:find ?name ?city :where [?v :visits/heroes ?h] [?h :name ?name] [?v :visits/town ?t] [?t :towns/city ?city]]";
  expect(await ask(joined)).toEqual([
    ["Moth", "Bern"],
    ["Owl", "Oslo"],
  ]);
  expect(await ask("[:find ?a ?b :where [?v :visits/after ?w] [?v :visits/id ?a] [?w :visits/id ?b]]")).toEqual([
    [1, 2],
  ]);

  expect((await post("visits", "id,heroes,town,after\n1,Owl;Moth,LIS,\n")).body).toMatchObject({
    changed: 1,
    removed: 1,
  });
  expect(await ask(joined)).toEqual([
    ["Moth", "Lisbon"],
    ["Owl", "Lisbon"],
  ]);
  expect((await system.call("deleteDataset", { params: { name: "towns" } })).body.code).toBe("dataset-in-use");
});

test("a deleted dataset leaves the present, stays in the past, and frees its name", async () => {
  await post("gone", CITIES);
  const params = { name: "gone" };
  const past = { "tx-id": system.store.latest()?.txId };
  expect((await system.call("deleteDataset", { params })).body).toEqual({ name: "gone", removed: 3 });
  expect((await system.call("dataset", { params })).status).toBe(404);
  expect((await system.request("/api/gone")).status).toBe(404);
  expect((await system.call("dataset", { params, query: past })).body).toMatchObject({ rows: 3, key: "code" });
  expect((await post("gone", "code,people\n1,many\n")).status).toBe(201);
});

test.each<[string, string, string, number, string]>([
  ["a reserved name", "heroes", CITIES, 409, "name-reserved"],
  ["a name that is no name", "../x", CITIES, 400, "invalid-name"],
  ["another table under a taken name", "taken", "a,b\n1,2\n", 409, "name-taken"],
  ["a broken file", "taken", `${CITIES}ROM,Rome,1,2\n`, 400, "wrong-cell-count"],
  ["a repeated key", "taken", `${CITIES}OSL,Oslo,1\n`, 400, "bad-key"],
  ["an open question", "unclear", "id,seen\n1,Aug-62\n", 400, "ambiguous-column"],
  ["a header alone", "bare", "a,b\n", 400, "no-rows"],
])("%s is refused, and nothing is stored", async (_, name, text, status, code) => {
  await post("taken", CITIES);
  const before = system.store.latest();
  expect(await post(name, text)).toMatchObject({ status, body: { code } });
  expect(system.store.latest()).toEqual(before);
});

test("a date can be the key, and a column may be named like a parameter", async () => {
  await post("days", "day,limit,format\n2024-05-02,1,a\n2024-05-01,2,b\n", { key: "day" });
  expect(await rows("days")).toMatchObject([
    { limit: 1, format: "a" },
    { limit: 2, format: "b" },
  ]);
  expect((await system.request("/api/days/2024-05-01")).body).toMatchObject({ limit: 2 });
  expect((await post("days", "day,limit,format\n2024-05-02,3,a\n")).body).toMatchObject({ changed: 1, removed: 1 });
});

test("a form may name the dataset, but its other options belong in the URL", async () => {
  const body = new FormData();
  body.set("name", "from-form");
  body.set("file", CITIES);
  expect((await system.request("/api/datasets", { method: "POST", body })).body).toMatchObject({
    name: "from-form",
    rows: 3,
  });
  body.set("key", "city");
  expect((await system.request("/api/datasets", { method: "POST", body })).body.code).toBe("invalid-body");
});

test("replace puts another table in a dataset's place", async () => {
  await post("swap", CITIES);
  expect((await post("swap", "a,b\nx,2\n", { replace: true })).body).toMatchObject({ added: 1, removed: 3 });
  expect(await rows("swap")).toMatchObject([{ a: "x", b: 2 }]);
});

test("every fixed route's segment is a reserved name", () => {
  const segments = fixedRoutes.flatMap(({ path }) => /^\/api\/([^/{]+)/.exec(path)?.[1] ?? []);
  expect(segments.filter((segment) => !RESERVED_NAMES.has(segment))).toEqual([]);
});

test("a multipart upload is named after its file, and can stream its progress", async () => {
  const body = new FormData();
  body.set("file", new File([Buffer.from("\uFEFFid\tcafé\n1\tZoë\n", "utf16le")], "My Cafés.csv"));
  const { text } = await system.request("/api/datasets?progress=true", { method: "POST", body });
  const lines = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines[0]).toEqual({ step: "Reading", fraction: expect.any(Number) });
  expect(lines.at(-1).result).toMatchObject({ name: "my-cafés", sample: [{ id: 1, café: "Zoë" }] });
  expect(await rows("my-cafés")).toMatchObject([{ café: "Zoë" }]);
});
