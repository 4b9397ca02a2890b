import { afterAll, beforeAll, expect, it } from "vitest";
import { send, startWithCast } from "../../helpers/resources.ts";
import type { TestSystem } from "../../helpers/system.ts";

const CSV = `Code,Limit,Q,Format,Constructor,First Seen,Hero
z/9,30,x,hard,ann,1999-03,Anvil
007,-5,y,soft,bob,1999-01,Breeze
m,,x,soft,ann,,Anvil
`;

let system: TestSystem;
beforeAll(async () => {
  system = await startWithCast();
  const init = { method: "POST", headers: { "content-type": "text/csv" }, body: CSV };
  const { status, text } = await system.request("/api/datasets?name=loans&key=code&reference=hero:heroes", init);
  expect(status, text).toBe(201);
});
afterAll(() => system.stop());

const codes = async (path: string) => (await system.request(path)).body.items.map(({ code }: { code: string }) => code);

it("lists rows in file order unless sorted", async () => {
  expect(await codes("/api/loans")).toEqual(["z/9", "007", "m"]);
  expect(await codes("/api/loans?order-by=limit:asc")).toEqual(["007", "z/9", "m"]);
});

it("filters by columns that have the names of parameters or of built-in properties", async () => {
  expect(await codes("/api/loans?where.limit=lt:0&limit=5")).toEqual(["007"]);
  expect(await codes("/api/loans?where.q=x&where.format=soft&constructor=ann")).toEqual(["m"]);
  const { body } = await system.request("/api/loans?facets=q");
  expect(body.facets.q.values[0].filter).toBe("where.q=x");
});

it("joins heroes in both directions", async () => {
  expect(await codes("/api/heroes/Anvil/loans")).toEqual(["z/9", "m"]);
  expect((await system.request("/api/loans/007/hero")).body.items).toMatchObject([{ name: "Breeze" }]);
  expect((await send(system, "PATCH", "/api/loans/m", { hero: "Nobody" })).body.errors).toMatchObject([
    { field: "hero" },
  ]);
});

it.each([
  ["relatives", "Cinder/relatives", { items: [{ relative: "Breeze" }] }],
  ["profile", "Cinder/profile", { name: "Cinder" }],
])("leaves the heroes their own route when a dataset is named %s", async (name, path, answer) => {
  const init = { method: "POST", headers: { "content-type": "text/csv" }, body: "Code,History\nk,Cinder\n" };
  await system.request(`/api/datasets?name=${name}&key=code&reference=history:heroes`, init);
  expect((await system.request(`/api/heroes/${path}`)).body).toMatchObject(answer);
  expect(await codes(`/api/heroes/Cinder/${name}-by-history`)).toEqual(["k"]);
  expect((await system.request(`/api/${name}/k/history`)).body.items).toMatchObject([{ action: "created" }]);
  expect((await system.request(`/api/${name}/k/history-in-heroes`)).body.items).toMatchObject([{ name: "Cinder" }]);
  const routes = (await system.api.table()).routes.map(({ method, path }) => `${method} ${path}`);
  expect(new Set(routes).size).toBe(routes.length);
  await system.request(`/api/datasets/${name}`, { method: "DELETE" });
});

it("has a histogram for a column, by attribute or by field", async () => {
  for (const query of ["attribute=loans/first-seen", "resource=loans&attribute=first-seen"]) {
    const { body } = await system.request(`/api/stats/histogram?${query}`);
    expect([body.bins.map(({ count }: { count: number }) => count), body.missing]).toEqual([[1, 0, 1], 1]);
  }
});

it("puts a new row last, and a restored one back in its place", async () => {
  await send(system, "POST", "/api/loans", { code: "a" });
  const tx = (await send(system, "DELETE", "/api/loans/007")).headers.get("tx-id");
  await send(system, "POST", `/api/loans/007/history/${tx}/undo`);
  expect(await codes("/api/loans")).toEqual(["z/9", "007", "m", "a"]);
});

it("documents every generated route with an example that works", async () => {
  const routes = (await system.api.table()).routes.filter(({ name }) => name.includes("."));
  expect(routes.map(({ name }) => name)).toEqual(expect.arrayContaining(["loans.list", "heroes.powers.add"]));
  for (const route of routes) {
    // Examples follow the data, and asking for the table shows them the latest.
    const { status, text } = await system.call(route.name, (await system.api.table()).named(route.name).example);
    expect(status, `${route.name}: ${text}`).toBeLessThan(300);
  }
});

it("answers a retried upload as it did the first, whatever the form's boundary", async () => {
  const upload = async () => {
    const body = new FormData();
    body.set("file", new File(["id,pet\n1,cat\n2,dog\n"], "pets.csv"));
    const answer = await system.request("/api/datasets", { method: "POST", headers: { "idempotency-key": "k" }, body });
    return [answer.status, answer.headers.get("location"), answer.body];
  };
  const first = await upload();
  expect(first).toMatchObject([201, "/api/pets", { added: 2 }]);
  expect(await upload()).toEqual(first);
});

it("still shows a deleted dataset at an earlier transaction", async () => {
  await system.request("/api/datasets?name=debts&key=code", { method: "POST", body: CSV });
  const tx = Number((await send(system, "DELETE", "/api/datasets/debts")).headers.get("tx-id"));
  expect(await codes(`/api/debts?tx-id=${tx - 1}`)).toEqual(["z/9", "007", "m"]);
  for (const path of ["/api/debts", "/api/debts/m", "/api/debts/m/history"]) {
    const statuses = [tx - 1, tx].map(async (at) => (await system.request(`${path}?tx-id=${at}`)).status);
    expect(await Promise.all(statuses), path).toEqual([200, 404]);
  }
  expect((await send(system, "DELETE", `/api/debts/m?tx-id=${tx - 1}`)).status).toBe(404);
});

it("takes a lookup ref for a reference", async () => {
  const post = (path: string, body: string) =>
    system.request(path, { method: "POST", headers: { "content-type": "application/edn" }, body });
  expect((await post("/api/loans", '{:code "r" :hero [:name "Breeze"]}')).body.hero).toBe("Breeze");
  await post("/query/add", '{:name "Ash" :nemesis [[:name "Breeze"] {:name "Cinder"}]}');
  expect((await system.request("/api/heroes/Ash")).body.nemesis).toEqual(["Breeze", "Cinder"]);
});

it("exports dates and months so that importing the export changes nothing", async () => {
  const upload = (body: string) => system.request("/api/datasets?name=visits", { method: "POST", body });
  await upload("id,day,month\n1,25/12/2024,August 1962\n");
  const { text } = await system.request("/api/visits?format=csv");
  expect(text).toContain("1,2024-12-25,1962-08");
  expect((await upload(text)).body).toMatchObject({ changed: 0, unchanged: 1 });
});

it("stores nothing if an import's option is misspelt", async () => {
  const { body } = await system.request("/api/datasets?name=slip&dryRun=true", { method: "POST", body: CSV });
  expect(body).toMatchObject({ status: 400, hint: "Did you mean dry-run?" });
  expect((await system.request("/api/slip")).status).toBe(404);
});

it("takes no document for a dataset of a name that an import would refuse", async () => {
  const puts = ["heroes", "a/{b}"].map((name) => ["put", { "xt/id": name, "dataset/name": name, "dataset/key": "k" }]);
  const before = (await system.request("/api/datasets")).body;
  expect((await send(system, "POST", "/_xtdb/submit-tx", { "tx-ops": puts })).status).toBe(202);
  expect((await system.request("/api/datasets")).body).toEqual(before);
});
