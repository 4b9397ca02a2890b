import { describe, expect, it } from "vitest";
import { entity, q } from "../../../lib/datalog/index.ts";
import { kw } from "../../../lib/edn/index.ts";
import { all, apply, contents, open, origin, put, SCHEMA, sqliteUrl, write, year } from "../support.ts";

async function withSchema(url?: string) {
  const store = await open(url);
  await apply(store, SCHEMA);
  return store;
}

describe("datom-style data", () => {
  it("refuses an undeclared attribute, and suggests one", async () => {
    await expect(apply(await withSchema(), '[{:nmae "Storm"}]')).rejects.toMatchObject({
      hint: expect.stringContaining(":name"),
    });
  });

  it("makes one version of an entity from several batches, and none if they cancel out", async () => {
    const store = await withSchema();
    await apply(store, '[{:name "Rogue" :age 1}]');
    await write(store, async (draft) => {
      await draft.apply('[{:name "Storm"} {:name "Rogue" :age 2}]');
      await draft.apply('[{:name "Storm" :age 30} {:name "Rogue" :age 1}]');
    });
    expect((await all(store.log(1)))[0].ops).toHaveLength(1);
  });

  it("leaves the other fields of a put document exactly as they were", async () => {
    const url = sqliteUrl();
    const store = await withSchema(url);
    const document = { "xt/id": kw("storm"), name: "Storm", alias: ["b", "a", "b"], tags: [], age: 1, rank: [3] };
    await put(store, document);
    await apply(store, '[{:name "Storm" :label "new"} [:db/retract [:name "Storm"] :age 1]]');
    const again = await open(url);
    expect(await (await again.at()).document(kw("storm"))).toEqual({ ...document, age: undefined, label: "new" });
    expect(contents((await again.at()).db)).toEqual(contents((await store.at()).db));
  });

  it("never allocates an id that a document has had", async () => {
    const store = await withSchema();
    const idOf = async (name: string) =>
      entity((await apply(store, [{ name }])).value.dbAfter, ["name", name])?.get("db/id");
    const next = Number(await idOf("Storm")) + 1;
    await put(store, { "xt/id": next, was: true }, { start: year(2001), end: year(2002) });
    expect(await idOf("Rogue")).toBe(next + 1);
  });

  it("mixes with puts and matches in one transaction", async () => {
    const store = await withSchema();
    const { committed } = await write(store, async (draft) => {
      await draft.put({ "xt/id": 7, name: "Storm" });
      await draft.apply('[{:name "Storm" :age 30}]');
      await draft.match(7, { "xt/id": 7, name: "Storm", age: 30 });
    });
    expect(committed).toBe(true);
  });
});

describe("a put", () => {
  it.each([
    [{ "xt/id": 2, age: "old" }, "wrong-type"],
    [{ "xt/id": 2, age: [1, 2] }, "wrong-cardinality"],
    [{ "xt/id": 2, name: "Storm" }, "unique-conflict"],
    [{ name: "Nobody" }, "bad-document"],
    [{ "xt/id": [2] }, "bad-entity-id"],
    [{ "xt/id": kw("d1") }, "id-collision"],
  ])("of %j is refused as %s, now or later", async (document, code) => {
    const store = await withSchema();
    await put(store, { "xt/id": 49, name: "Storm" });
    await expect(put(store, document)).rejects.toMatchObject({ code });
    await expect(put(store, document, { start: year(2200) })).rejects.toMatchObject({ code });
    expect(await (await store.at()).document(kw("d1"))).toBeUndefined();
  });

  it("may take a unique value for a time when its holder does not have it", async () => {
    const store = await withSchema();
    await put(store, { "xt/id": 1, name: "Robin" });
    await put(store, { "xt/id": 2, name: "Robin" }, { start: year(1940), end: year(1984) });
    const holders = async (validTime?: number) =>
      q('[:find [?e ...] :where [?e :name "Robin"]]', (await store.at({ validTime })).db);
    expect([await holders(year(1950)), await holders()]).toEqual([[2], [1]]);
  });

  it("is refused if another put has taken its unique value from the same future time", async () => {
    const store = await withSchema();
    const writing = write(store, async (draft) => {
      for (const [id, name] of ["Robin", "Nightwing", "Robin"].entries())
        await draft.put({ "xt/id": id, name }, { start: year(2200) });
    });
    await expect(writing).rejects.toMatchObject({ code: "unique-conflict" });
  });

  it("is not changed by what the caller does to the document afterwards", async () => {
    const store = await open();
    const document = { "xt/id": 1, nested: { n: 1 } };
    await put(store, document);
    document.nested.n = 2;
    expect(q("[:find ?v . :where [1 :nested ?v]]", (await store.at()).db)).toEqual({ n: 1 });
  });
});

it("replays a large load, and a tuple whose attribute was declared long after its entity", async () => {
  const url = sqliteUrl();
  const store = await withSchema(url);
  await apply(
    store,
    Array.from({ length: 20_001 }, (_, i) => ({ name: `Madrox ${i}` })),
  );
  await apply(
    store,
    `[{:db/ident :place :db/valueType :db.type/tuple :db/tupleType :db.type/long
                        :db/cardinality :db.cardinality/one} {:name "Madrox 0" :place [4 2]}]`,
  );
  expect(q("[:find [?place ...] :where [_ :place ?place]]", (await (await open(url)).at()).db)).toEqual([[4, 2]]);
});

it("logs how many operations each function call made", async () => {
  const store = await open();
  await write(store, async (draft) => {
    const endOuter = draft.noteCall(kw("outer"));
    const endInner = draft.noteCall(kw("inner"));
    await draft.put({ "xt/id": 1 });
    endInner();
    await draft.delete(2);
    endOuter();
    await draft.put({ "xt/id": 3 });
  });
  const [{ ops }] = await all(store.log());
  expect(ops.map((op) => (op.op === "call" ? op.count : op.op))).toEqual([3, 1, "put", "delete", "put"]);
});

it("backdates a transaction, but not to before the latest or into the future", async () => {
  const store = await open();
  const backdated = (txTime: number) => store.write((draft) => draft.put({ "xt/id": 1, txTime }), { origin, txTime });
  expect(await backdated(year(2005))).toMatchObject({ committed: true, tx: { txTime: year(2005) } });
  expect(await backdated(year(2004))).toMatchObject({ committed: false });
  expect(await backdated(year(2200))).toMatchObject({ committed: false });
  expect((await store.at()).version(1)).toMatchObject({ txId: 0, validTime: year(2005) });
});
