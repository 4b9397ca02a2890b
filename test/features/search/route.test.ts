import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { textIndexOf } from "../../../lib/search/index.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { xtdbClient } from "../xtdb/client.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startTestSystem({ heroes: true })));
afterAll(() => system.stop());

async function search(q: string, more: Record<string, string | number> = {}) {
  const { status, body, text } = await system.call("search", { query: { q, ...more } });
  expect(status, text).toBe(200);
  return body as { items: Record<string, string>[]; total: number };
}

const names = async (...args: Parameters<typeof search>) => (await search(...args)).items.map(({ name }) => name);

describe("GET /api/search", () => {
  it.each([
    ["spiderman", "Spider-Man", "exact"],
    ["SPIDER MAN", "Spider-Man", "exact"],
    ["bat man", "Batman", "exact"],
    ["stórm", "Storm", "exact"],
    ["peter parker", "Spider-Man", "words"],
    ["thro", "Thor", "typo"],
    ["wolv", "Wolverine", "prefix"],
    ["wonder wo", "Wonder Woman", "prefix"],
    ["wolverien", "Wolverine", "typo"],
    ["spidrman", "Spider-Man", "typo"],
    ["captian america", "Captain America", "typo"],
  ])("for %j puts %s first", async (q, name, match) => {
    const [first] = (await search(q)).items;
    expect([first?.name, first?.match]).toEqual([name, match]);
  });

  it("finds a hero by real name, and says so", async () => {
    expect((await search("bruce wayne")).items[0]).toMatchObject({
      kind: "hero",
      id: "Batman",
      field: "full-name",
      publisher: "DC Comics",
      alignment: "good",
    });
  });

  it("finds powers, teams and publishers", async () => {
    expect((await search("super strength")).items[0]).toMatchObject({
      kind: "power",
      id: "super-strength",
      name: "Super Strength",
    });
    expect((await search("xmen")).items[0]).toMatchObject({ kind: "team", id: "X-Men" });
    expect(await names("marvel", { kind: "publisher" })).toEqual(["Marvel Comics"]);
  });

  it("counts what the limit leaves out, and finds nothing for no words", async () => {
    const { items, total } = await search("s", { limit: 3 });
    expect([items.length, total > 30]).toEqual([3, true]);
    expect(await search(" *(- ")).toEqual({ items: [], total: 0, next: null });
  });

  it("lists all who share an alias, follows time, and forgets what is evicted", async () => {
    const xtdb = xtdbClient(system);
    const hero = (name: string) => `{:xt/id :${name} :kind :hero :name "${name}" :aliases #{"Zyx Quorra"}}`;
    expect(await names("zyx")).toEqual([]);
    const { txId } = await xtdb.put(hero("Alpha"), hero("Beta"));
    expect(await names("zyx")).toEqual(["Alpha", "Beta"]);
    await xtdb.submit("[:xtdb.api/delete :Alpha]");
    expect(await names("zyx")).toEqual(["Beta"]);
    expect(await names("zyx", { "tx-id": txId })).toEqual(["Alpha", "Beta"]);
    const before = textIndexOf(system.store);
    await xtdb.submit("[:xtdb.api/evict :Alpha]");
    expect(textIndexOf(system.store)).not.toBe(before);
    expect(await names("zyx", { "tx-id": txId })).toEqual(["Beta"]);
  });

  it("finds the rows of an imported table", async () => {
    const body = "code,title,city\nA1,Storm Café,Malmö\nB2,Quiet Inn,Oslo\n";
    await system.request("/api/datasets?name=inns&key=code", {
      method: "POST",
      headers: { "content-type": "text/csv" },
      body,
    });
    expect((await search("malmo cafe")).items).toMatchObject([
      { kind: "row", dataset: "inns", id: "A1", name: "Storm Café" },
    ]);
    expect((await names("storm"))[0]).toBe("Storm");
    expect(await names("storm", { dataset: "inns" })).toEqual(["Storm Café"]);
    expect((await search("q")).items.map(({ kind }) => kind)).not.toContain("row");
    expect(await names("q", { kind: "row" })).toEqual(["Quiet Inn"]);
    expect((await system.call("search", { query: { q: "a", dataset: "ins" } })).status).toBe(404);
  });
});

describe("POST /query/q", () => {
  it("has the search functions", async () => {
    const ask = async (clause: string) => {
      const body = JSON.stringify({ query: `[:find [?n ...] :where [${clause} [[?e]]] [?e :name ?n]]` });
      return (await system.request("/query/q", { method: "POST", body })).body;
    };
    expect(await ask('(text-search :name "wolverin~1")')).toEqual(["Wolverine"]);
    expect(await ask('(wildcard-text-search $ "ororo")')).toContain("Storm");
    expect(await ask('(lucene-text-search "full-name:%s AND name:bat*" "Wayne")')).toContain("Batman");
    expect(await ask('(word-search $ [:name :aliases] "wonderwoman")')).toContain("Wonder Woman");
  });
});
