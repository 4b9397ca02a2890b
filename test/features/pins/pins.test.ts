import { afterAll, beforeAll, expect, it } from "vitest";
import { importTable } from "../../helpers/shop-tables.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

const TABLE = "id,region\n1,north\n2,south";
const params = { resource: "sales" };

let system: TestSystem;
beforeAll(async () => {
  system = await startTestSystem();
  for (const name of ["sales", "costs"]) await importTable(system, name, TABLE);
});
afterAll(() => system.stop());

const pin = (title: string, parameters: string, resource = "sales") =>
  system.call("pinChart", { params: { resource }, body: { title, parameters } });
const titles = async (query = {}) =>
  (await system.call("listPins", { params, query })).body.items.map(({ title }: { title: string }) => title);

it("keeps each resource's pins in order, once each, and through time", async () => {
  const first = await pin("By region", "chart.group=region");
  await pin("By id", "chart.group=id");
  await pin("Of another table", "chart.group=region", "costs");
  const again = await pin("Regions", "chart.group=region");
  expect([first.status, again.body.id, await titles()]).toEqual([201, first.body.id, ["Regions", "By id"]]);

  const unpin = (resource: string) => system.call("unpinChart", { params: { resource, id: first.body.id } });
  expect([(await unpin("costs")).status, (await unpin("sales")).status, await titles()]).toEqual([404, 200, ["By id"]]);
  expect(await titles({ "tx-id": first.headers.get("tx-id") })).toEqual(["By region"]);
});

it("refuses a blank title and an unknown resource", async () => {
  expect([(await pin(" ", "chart.group=id")).status, (await pin("A", "chart.group=id", "nothing")).status]).toEqual([
    400, 404,
  ]);
});

it("does not hand a deleted table's pins to the next of that name", async () => {
  await pin("Old", "chart.group=region&region=north");
  await system.call("deleteDataset", { params: { name: "sales" } });
  await importTable(system, "sales", TABLE);
  expect(await titles()).toEqual([]);
});
