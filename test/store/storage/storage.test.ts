import { describe, expect, it, vi } from "vitest";
import { FORMAT } from "../../../lib/store/storage/migrations.ts";
import { q } from "../../../lib/datalog/index.ts";
import { kw, parseEdn } from "../../../lib/edn/index.ts";
import { type Document, type Draft, idHash, type LoggedTx, openStore, verifyStore } from "../../../lib/store/index.ts";
import { all, apply, contents, onBothDatabases, open, origin, put, SCHEMA, sql, write, year } from "../support.ts";

const NAMES = "[:find [?name ...] :where [_ :name ?name]]";

onBothDatabases((newUrl) => {
  describe("durability", () => {
    it("starts empty, and has the same datoms, log and ids after a restart", async () => {
      const url = await newUrl();
      const store = await open(url);
      expect([store.latest(), (await store.at()).tx]).toEqual([null, null]);
      await apply(store, SCHEMA);
      await apply(store, '[{:name "Storm" :alias ["Ororo" "Windrider"] :gear [{:label "cape"}]} {:name "Rogue"}]');
      await apply(store, '[{:name "Storm" :age 30} [:db/retractEntity [:name "Rogue"]]]');
      const [before, log] = [contents((await store.at()).db), await all(store.log())];
      await store.close();

      const again = await open(url);
      expect(contents((await again.at()).db)).toEqual(before);
      expect(await all(again.log())).toEqual(log);
      expect(log.map(({ txId }) => txId)).toEqual([0, 1, 2]);
      const rogue = q('[:find ?e . :where [?e :name "Rogue"]]', (await again.at({ txId: 1 })).db);
      const { value } = await apply(again, '[{:name "Gambit"}]');
      expect(q('[:find ?e . :where [?e :name "Gambit"]]', value.dbAfter)).toBeGreaterThan(rogue as number);
    });

    it("returns any document as it was put", async () => {
      const url = await newUrl();
      const document = parseEdn(String.raw`{:xt/id {:a 1} :v [3 1 3] :none [] :list (1 2) :nil nil :__proto__ "x"
        :text "nul \u0000, lone \ud800, \"é😀\"\n" :map {"k" #{1 2} 3 [:a]} :big 12345678901234567890N :c \a
        :at #inst "1963-09-01" :u #uuid "f81d4fae-7dec-11d0-a765-00a0c91e6bf6" :tag #my/tag [1] :inf ##Inf}`) as Document;
      await put(await open(url), document);
      expect(await (await (await open(url)).at()).document({ a: 1 })).toEqual(document);
    });

    it("logs nothing for a write that throws or changes nothing, unless told to", async () => {
      const store = await open(await newUrl());
      await apply(store, SCHEMA);
      await apply(store, '[{:name "Storm"}]');
      const failing = write(store, async (draft) => {
        await draft.apply('[{:name "Rogue"}]');
        throw new RangeError("mine");
      });
      await expect(failing).rejects.toThrow(RangeError);
      expect((await apply(store, '[{:name "Storm"}]')).tx).toBeNull();
      expect((await store.write(() => 1, { origin, alwaysLog: true })).tx?.txId).toBe(2);
      expect(q(NAMES, (await store.at()).db)).toEqual(["Storm"]);
    });

    it("keeps an aborted transaction's id, origin and reason, and none of its content", async () => {
      const url = await newUrl();
      const result = await write(await open(url), async (draft) => {
        await draft.put({ "xt/id": 1, secret: "never stored" });
        draft.abort("no\u0000pe");
      });
      expect(result).toMatchObject({ committed: false, tx: { txId: 0 } });
      expect(await (await open(url)).summary(0)).toEqual({
        ...result.tx,
        origin,
        committed: false,
        abortReason: "no\u0000pe",
      });
      expect(await sql(url, "SELECT hash FROM document")).toEqual([]);
    });

    it("lets several nodes create it at once", async () => {
      const url = await newUrl();
      const nodes = await Promise.all([open(url), open(url), open(url)]);
      const results = await Promise.all(nodes.map((node, i) => put(node, { "xt/id": i })));
      expect(results.map(({ tx }) => tx?.txId).sort()).toEqual([0, 1, 2]);
    });

    it("refuses a newer format, and leaves it as it is", async () => {
      const url = await newUrl();
      await (await open(url)).close();
      await sql(url, `UPDATE store_head SET format = ${FORMAT + 1}`);
      await sql(url, "ALTER TABLE store_head DROP COLUMN hash");
      const before = await sql(url, "SELECT * FROM store_head");
      await expect(openStore({ databaseUrl: url })).rejects.toMatchObject({ code: "newer-format" });
      await expect(verifyStore({ databaseUrl: url })).rejects.toMatchObject({ code: "newer-format" });
      expect(await sql(url, "SELECT * FROM store_head")).toEqual(before);
    });

    it("finishes the writes under way when it closes, and refuses later ones", async () => {
      const url = await newUrl();
      const store = await open(url);
      const writes = [1, 2, 3].map((id) => put(store, { "xt/id": id }));
      await store.close();
      await Promise.all(writes);
      await expect(put(store, { "xt/id": 4 })).rejects.toMatchObject({ code: "store-closed" });
      expect((await open(url)).latest()?.txId).toBe(2);
    });
  });

  describe("two nodes", () => {
    it("shows one node's write on the other, by its id at once and in the present unasked", async () => {
      const url = await newUrl();
      const [one, other] = [await open(url), await open(url)];
      const heard: LoggedTx[] = [];
      other.subscribe((tx) => heard.push(tx));
      const { tx } = await put(one, { "xt/id": kw("a"), n: 1 });
      expect(await (await other.at({ txId: tx?.txId })).document(kw("a"))).toMatchObject({ n: 1 });
      await put(one, { "xt/id": kw("a"), n: 2 }, { start: year(2001) });
      await vi.waitFor(() => expect(heard).toHaveLength(2), 20_000);
      expect(heard[1].ops).toEqual([
        { op: "put", idHash: idHash(kw("a")), contentHash: expect.any(String), start: year(2001) },
      ]);
      expect(contents((await other.at()).db)).toEqual(contents((await one.at()).db));
      await expect(other.at({ txId: 2 })).rejects.toMatchObject({ code: "node-out-of-sync" });
    });

    it("waits for a transaction, until it comes, time is up or the wait is cancelled", async () => {
      const url = await newUrl();
      const [one, other] = [await open(url), await open(url)];
      const waiting = other.awaitTx({ txId: 0 }, 30_000);
      const { tx } = await put(one, { "xt/id": 1 });
      expect(await waiting).toEqual(tx);
      await expect(other.awaitTx({ txId: 1 }, 30)).rejects.toMatchObject({ code: "await-timeout" });
      await expect(other.awaitTx({ txId: 1 }, 30_000, AbortSignal.timeout(30))).rejects.toMatchObject({
        kind: "cancelled",
      });
    });

    it("resolves a write again if the other node got there first", async () => {
      const url = await newUrl();
      const [one, other] = [await open(url), await open(url)];
      await apply(one, SCHEMA);
      let runs = 0;
      await write(one, async (draft) => {
        if (++runs === 1) await apply(other, '[{:name "Storm" :age 30}]');
        await draft.apply('[{:name "Storm" :alias "Ororo"}]');
      });
      expect(runs).toBe(2);
      expect(q("[:find ?age ?alias :where [?e :age ?age] [?e :alias ?alias]]", (await one.at()).db)).toEqual([
        [30, "Ororo"],
      ]);
    });

    it("stays in order when the other node's clock is ahead", async () => {
      const url = await newUrl();
      const [ahead, behind] = [await open(url, { now: () => year(2040) }), await open(url, { now: () => year(2030) })];
      await put(ahead, { "xt/id": 1, n: 1 });
      expect((await put(behind, { "xt/id": 1, n: 2 })).tx?.txTime).toBe(year(2040) + 1);
      expect(await (await behind.at()).document(1)).toMatchObject({ n: 2 });
    });

    it("refuses to write to a log that has been rolled back under it", async () => {
      const url = await newUrl();
      const store = await open(url);
      await put(store, { "xt/id": 1 });
      await sql(url, "UPDATE store_head SET tx_id = -1, hash = ''");
      await expect(put(store, { "xt/id": 2 })).rejects.toMatchObject({ code: "store-damaged" });
    });
  });

  describe("an idempotency key", () => {
    const keyed = { origin, idempotency: { key: "k", requestHash: "first" } };
    const count = async (draft: Draft) => {
      const n = Number((await (await draft.snapshot()).document(1))?.n ?? 0) + 1;
      await draft.put({ "xt/id": 1, n });
      return { n, kind: kw("count") };
    };

    it("applies a write once, though it is sent to two nodes at once and again after a restart", async () => {
      const url = await newUrl();
      const nodes = [await open(url), await open(url)];
      const results = await Promise.all([...nodes, ...nodes].map((node) => node.write(count, keyed)));
      results.push(await (await open(url)).write(count, keyed));
      expect(results.filter(({ repeated }) => !repeated)).toHaveLength(1);
      for (const result of results)
        expect(result).toMatchObject({ tx: results[0].tx, value: { n: 1, kind: kw("count") } });
      expect((await nodes[0].sync())?.txId).toBe(0);
    });

    it("is refused with another request", async () => {
      const store = await open(await newUrl());
      await store.write(count, keyed);
      const other = store.write(count, { origin, idempotency: { key: "k", requestHash: "second" } });
      await expect(other).rejects.toMatchObject({ code: "idempotency-key-reused", kind: "conflict" });
    });

    it("remembers a write that changed nothing, but not one that threw", async () => {
      const store = await open(await newUrl());
      await expect(store.write(() => Promise.reject(new Error("mine")), keyed)).rejects.toThrow("mine");
      await store.write(() => undefined, keyed);
      expect(await store.write(count, keyed)).toEqual({ tx: null, committed: true, value: undefined, repeated: true });
    });
  });

  it("evicts on every node, replays afterwards, and takes the same content again", async () => {
    const url = await newUrl();
    const [one, other] = [await open(url), await open(url)];
    const document = { "xt/id": kw("spy"), secret: ["Kestrel"] };
    await put(one, document);
    await put(one, { "xt/id": kw("bystander") });
    const contentHash = (await other.at({ txId: 1 })).version(kw("spy"))?.contentHash ?? "";
    await write(one, (draft) => draft.evict(kw("spy")));
    await other.sync();
    for (const node of [one, other, await open(url)]) {
      for (const txId of [0, 1, 2]) expect(contents((await node.at({ txId })).db).join()).not.toContain("spy");
      expect((await node.documents([contentHash])).size).toBe(0);
    }
    expect(JSON.stringify(await sql(url, "SELECT body FROM document"))).not.toContain("Kestrel");
    await put(other, document);
    expect(await (await (await open(url)).at()).document(kw("spy"))).toEqual(document);
    expect((await verifyStore({ databaseUrl: url })).problems).toEqual([]);
  });

  describe("verify", () => {
    const DAMAGE: [string, RegExp][] = [
      ["UPDATE log_entry SET tx_time = 5 WHERE tx_id = 1", /^Log entry 1 has been changed/],
      ["UPDATE log_entry SET ops = 'rubbish' WHERE tx_id = 0", /^Log entry 0 has been changed/],
      ["UPDATE log_entry SET hash = 'abc' WHERE tx_id = 1", /^Log entry 1 has been changed/],
      [
        "UPDATE log_entry SET header = replace(header, 'test', 'else') WHERE tx_id = 3",
        /^Log entry 3 has been changed/,
      ],
      [`UPDATE log_entry SET abort_reason = '"other"' WHERE tx_id = 2`, /^Log entry 2 has been changed/],
      ["DELETE FROM log_entry WHERE tx_id = 1", /^Log entry 1 is missing/],
      ["DELETE FROM log_entry WHERE tx_id = 3", /^Log entry 3 is missing/],
      [
        "UPDATE document SET body = replace(body, 'Storm', 'Stork')",
        /^Document \w{40}, put by transaction 0, has been changed/,
      ],
      ["DELETE FROM document WHERE body LIKE '%Rogue%'", /^Document \w{40}, put by transaction 1, is missing/],
    ];

    it.each(DAMAGE)("names the damage of %s, which also stops a start", async (statement, problem) => {
      const databaseUrl = await newUrl();
      const store = await open(databaseUrl);
      await put(store, { "xt/id": 1, name: "Storm" });
      await put(store, { "xt/id": 2, name: "Rogue" });
      await write(store, (draft) => draft.abort("no"));
      await put(store, { "xt/id": 3, name: "Gambit" });
      expect(await verifyStore({ databaseUrl })).toEqual({ transactions: 4, documents: 3, problems: [] });
      await store.close();
      await sql(databaseUrl, statement);
      expect((await verifyStore({ databaseUrl })).problems).toEqual([expect.stringMatching(problem)]);
      await expect(openStore({ databaseUrl })).rejects.toMatchObject({ code: "store-damaged" });
    });

    it("does not create a store where there is none", async () => {
      await expect(verifyStore({ databaseUrl: await newUrl() })).rejects.toMatchObject({ code: "no-store" });
    });
  });
});
