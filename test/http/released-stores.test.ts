import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { send } from "../helpers/resources.ts";
import { startTestSystem, type TestSystem } from "../helpers/system.ts";

// A fixture is never rewritten. This one is a backup after four steps: a seed of the bundled rows of Storm and Black
// Panther, an import of three sales, and an edit of each.
describe("the heroes and datasets in a store of format 1", () => {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
  let system: TestSystem;
  beforeAll(async () => {
    copyFileSync(join(import.meta.dirname, "fixtures/format-1.db"), join(folder, "store.db"));
    system = await startTestSystem({ env: { DATABASE_URL: `file:${join(folder, "store.db")}` } });
  });
  afterAll(async () => {
    await system.stop();
    rmSync(folder, { recursive: true });
  });

  const get = async (path: string) => (await system.request(path)).body;

  it("read as they did, with their past", async () => {
    expect(await get("/query/names")).toEqual(["Black Panther", "Storm"]);
    expect(await get("/query/datom-count?tx-id=0")).toEqual({ datoms: 460 });
    expect(await get("/api/heroes/Storm")).toMatchObject({
      height: 181,
      "debut/month": "1975-05-01T00:00:00.000Z",
      nemesis: ["Apocalypse", "Magneto"],
      relatives: [{ relative: "Black Panther" }, { relative: "David Munroe" }, { relative: "N'Daré" }],
    });
    const { items } = await get("/api/heroes/Storm/history");
    expect(items[0].changes).toMatchObject([{ field: "height", before: 180, after: 181 }]);
    expect((await get("/api/sales?region=north")).items).toEqual([
      { id: 1, hero: "Storm", region: "north", amount: 12.5, sold: "2024-01-31T00:00:00.000Z" },
      { id: 3, hero: "Storm", region: "north", amount: 3, sold: "2024-03-15T00:00:00.000Z" },
    ]);
    expect(await get("/api/datasets/sales")).toMatchObject({ file: "sales.csv", key: "id", rows: 3 });
  });

  it("take edits and loads without doubling a part or a row", async () => {
    await send(system, "PATCH", "/api/heroes/Storm", { strength: 13 });
    expect(await get("/api/heroes/Storm?fields=total-power")).toMatchObject({ "total-power": 353 });

    expect((await system.request("/query/load-data", { method: "POST" })).status).toBe(200);
    const storm = await get("/api/heroes/Storm");
    expect([storm.stats.length, storm["team-affiliation"].length, storm.relatives.length]).toEqual([7, 5, 3]);

    const body = "id,Hero,Region,Amount,Sold\n3,Storm,north,4,2024-03-15\n";
    await system.request("/api/datasets?name=sales", { method: "POST", body, headers: { "content-type": "text/csv" } });
    expect((await get("/api/sales?id=3")).items).toMatchObject([{ amount: 4 }]);
  });
});
