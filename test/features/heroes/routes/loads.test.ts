import { dirname } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeFiles } from "../../../helpers/csv.ts";
import { startTestSystem } from "../../../helpers/system.ts";

async function emptySystem() {
  const [path] = writeFiles("name,Height\nOwl,170\nOwl,tall\nMoth,short\n");
  const system = await startTestSystem({ env: { HERO_DATA_DIR: dirname(path) } });
  onTestFinished(system.stop);
  return system;
}

test.each(["", "ByGet"])("loadSchemas%s and loadData change nothing the second time", async (form) => {
  const { call, store } = await emptySystem();
  expect((await call(`loadSchemas${form}`)).body).toBe("Schemas Loaded");
  const { body: first } = await call(`loadData${form}`);
  expect(first["datoms-added"]).toBeGreaterThan(0);
  expect(first["datoms-before"] + first["datoms-added"]).toBe(first["datoms-after"]);
  await call(`loadSchemas${form}`);
  expect((await call(`loadData${form}`)).body).toMatchObject({
    "datoms-before": first["datoms-after"],
    "datoms-added": 0,
  });
  expect(store.latest()?.txId).toBe(1);
});

test("the sources and the load report can be filtered, paged and exported", async () => {
  const { call, request } = await emptySystem();
  expect((await call("loads")).body.items).toEqual([]);
  await call("loadData");
  expect((await call("loads")).body.items).toMatchObject([
    { file: "file-1.csv", layout: "information", rows: 3, notes: { namesake: 1, "not-understood": 2 } },
  ]);
  const { body: page } = await call("loadReport", { query: { action: "not-understood", limit: 1 } });
  expect(page).toMatchObject({ total: 2, items: [{ line: 3, column: "Height", hero: "Owl" }] });
  expect((await request(page.next)).body).toMatchObject({ items: [{ line: 4, hero: "Moth" }], next: null });
  expect((await request("/api/loads/report?format=csv&hero=Moth")).text).toMatch(
    /^file,line,column,action,reason,hero\nfile-1.csv,4,Height,/,
  );
});
