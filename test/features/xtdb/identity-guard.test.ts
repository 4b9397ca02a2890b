import { afterAll, beforeAll, expect, it } from "vitest";
import { type Edn, printEdn } from "../../../lib/edn/index.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { type XtdbClient, xtdbClient } from "./client.ts";

let system: TestSystem;
let xtdb: XtdbClient;
beforeAll(async () => {
  xtdb = xtdbClient((system = await startTestSystem({ heroes: true })));
  const csv = { method: "POST", headers: { "content-type": "text/csv" }, body: "id,tool\n1,saw\n2,awl\n" };
  await system.request("/api/datasets?name=tools", csv);
});
afterAll(() => system.stop());

async function find(clause: string) {
  const [row] = await xtdb.rows(`{:find [e] :where [${clause}] :limit 1}`);
  return { id: row.slice(1, -1), document: await xtdb.entity(row.slice(1, -1)) };
}

const edited = (document: object, changes: Record<string, Edn>) => printEdn({ ...document, ...changes });
const statusOf = async (path: string) => (await system.request(path)).status;

it.each([
  ["a hero", '[e :name "Storm"]', 'its :name, \\"Storm\\"'],
  ["an imported row", "[e :tools/id 2]", "its :tools/id, 2"],
  ["a declaration", "[e :db/ident :height]", "its :db/ident, :height"],
  ["a part of a hero", "[e :stat/value]", "would remove"],
])("refuses an unrelated document under the id of %s, and writes nothing", async (_, clause, reason) => {
  const { id } = await find(clause);
  const before = system.store.latest();
  const { status, text } = await xtdb.post("submit-tx", `{:tx-ops [[:xtdb.api/put {:xt/id ${id} :invoice/total 4}]]}`);
  expect([status, text]).toEqual([409, expect.stringContaining(reason)]);
  expect(system.store.latest()).toEqual(before);
});

it.each([
  ["with a name of its own", '[:xtdb.api/put {:xt/id ID :name "Invoice 7" :total 4}]'],
  ["from a time to come", '[:xtdb.api/put {:xt/id ID :total 4} #inst "2200"]'],
  ["over a range that holds the present", '[:xtdb.api/put {:xt/id ID :total 4} #inst "1900" #inst "2200"]'],
  ["after a match of its absence long ago", '[:xtdb.api/match ID nil #inst "1900"] [:xtdb.api/put {:xt/id ID}]'],
  ["after an edit", '[:xtdb.api/put {:xt/id ID :name "Storm"}] [:xtdb.api/put {:xt/id ID}]'],
])("refuses one %s", async (_, operations) => {
  const { id } = await find('[e :name "Storm"]');
  await expect(xtdb.submit(operations.replaceAll("ID", id))).rejects.toThrow(/^409 .*identity-lost/);
});

it("aborts a transaction function that would do it", async () => {
  const { id } = await find('[e :name "Storm"]');
  await xtdb.put("{:xt/id :bill :xt/fn (fn [_ id] [[:xtdb.api/put {:xt/id id :total 4}]])}");
  expect((await xtdb.submit(`[:xtdb.api/fn :bill ${id}]`)).aborted).toContain("would remove its :name");
  expect(await statusOf("/api/heroes/Storm")).toBe(200);
});

it("lets a hero be edited and renamed", async () => {
  const { document } = await find('[e :name "Rogue"]');
  await xtdb.put(edited(document, { height: 171 }));
  await xtdb.put(edited(document, { height: 172, name: "Anna Marie" }));
  expect((await system.request("/api/heroes/Anna%20Marie")).body.height).toBe(172);
});

it("replaces a hero whose document the transaction has matched", async () => {
  const { id, document } = await find('[e :name "Gambit"]');
  await xtdb.submit(`[:xtdb.api/match ${id} ${printEdn(document)}] [:xtdb.api/put {:xt/id ${id} :total 4}]`);
  expect(await statusOf("/api/heroes/Gambit")).toBe(404);
});

it("leaves a client free with the integer ids that it chose", async () => {
  await xtdb.put('{:xt/id 5000000 :name "Ledger"}');
  await xtdb.put("{:xt/id 5000000 :total 4}");
  expect(await xtdb.entity("5000000")).toEqual({ "xt/id": 5000000, total: 4 });
});
