import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => {
  system = await startTestSystem({ heroes: true });
  const body = "{:tx-ops [[:xtdb.api/put {:xt/id :a :free/next :b}] [:xtdb.api/put {:xt/id :b :free/n 1}]]}";
  await system.call("xtdb.submitTx", { body });
});
afterAll(() => system.stop());

const browse = async (id: string, limit?: number) => (await system.call("browseEntity", { query: { id, limit } })).body;

describe("the workbench's routes", () => {
  it("list attributes, declared or not, with counts and keyword values", async () => {
    const { attributes, functions } = (await system.call("vocabulary")).body;
    expect(attributes.find(({ name }) => name === "alignment").values.sort()).toEqual([":bad", ":good", ":neutral"]);
    expect(attributes).toContainEqual({ name: "free/next", many: false, count: 1, values: [] });
    expect(functions.map(({ name }) => name)).toEqual(expect.arrayContaining(["sum", "text-search"]));
  });

  it("walk references in both directions", async () => {
    const storm = await browse('[:name "Storm"]');
    const [marvel] = storm.facts.find(({ attribute }) => attribute === "publisher").values;
    expect(marvel.label).toBe("Marvel Comics");
    const published = (await browse(marvel.edn, 2)).referrers.find(({ attribute }) => attribute === "publisher");
    expect(published.values).toHaveLength(2);
    expect(published.total).toBeGreaterThan(50);
    expect((await browse(":b")).referrers).toMatchObject([{ attribute: "free/next", values: [{ edn: ":a" }] }]);
  });

  it.each(['[:name "Nobody"]', "[:nothing 1]", "[1 2 3]", "nil", "7", "{}"])(
    "answer 404 for the entity %s",
    async (id) => {
      expect(await browse(id)).toMatchObject({ status: 404, code: "unknown-entity" });
    },
  );

  it("say which columns lead to entities", async () => {
    const query = "[:find ?h ?name ?cm (pull ?h [:db/id]) :where [?h :name ?name] [?h :height ?cm] :order-by ?name]";
    const { references, labels, rows } = (await system.call("query", { body: { query } })).body;
    expect(references).toEqual(["db/id", "name", null, "db/id"]);
    expect(labels[0]).toEqual(rows[0].slice(0, 2));
  });
});
