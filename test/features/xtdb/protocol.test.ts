import { exportJWK, generateKeyPair } from "jose";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { parseEdn, sequenceItems } from "../../../lib/edn/index.ts";
import { xtdbRoutes } from "../../../lib/features/xtdb/routes/index.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { type XtdbClient, xtdbClient } from "./client.ts";

let system: TestSystem;
let xtdb: XtdbClient;
beforeAll(async () => void (xtdb = xtdbClient((system = await startTestSystem({ heroes: true })))));
afterAll(() => system.stop());

async function another(env: Record<string, string> = {}) {
  const started = await startTestSystem({ env });
  onTestFinished(started.stop);
  return xtdbClient(started);
}

const postJson = (body: unknown, headers = {}) =>
  system.request("/_xtdb/submit-tx", {
    method: "POST",
    headers: { "content-type": "application/json", accept: "application/json", ...headers },
    body: JSON.stringify(body),
  });

describe("one database", () => {
  it("shows a hero through XTDB's routes", async () => {
    const [row] = await xtdb.rows('{:find [e] :where [[e :name "Storm"]]}');
    expect(await xtdb.entity(row.slice(1, -1))).toMatchObject({ name: "Storm" });
  });

  it("shows a put document to the other dialect, and under Crux's names", async () => {
    await xtdb.put('{:xt/id :lantern :glow "green"}');
    const { body } = await system.request("/query/q", {
      method: "POST",
      body: JSON.stringify({ query: "[:find ?e ?g :where [?e :glow ?g]]" }),
    });
    expect(body).toEqual([["lantern", "green"]]);
    expect((await system.request("/_crux/entity?eid-edn=:lantern")).text).toContain(":crux.db/id :lantern");
  });

  it("holds a document to the declared attributes", async () => {
    await expect(xtdb.put('{:xt/id :giant :height "tall"}')).rejects.toThrow(/^400 .*height/);
    await expect(xtdb.put('{:xt/id :double :name "Storm"}')).rejects.toThrow(/^4\d\d .*name/);
  });
});

describe("the routes", () => {
  it.each(xtdbRoutes)("$method $path answers its example", async ({ name, example, status = 200 }) => {
    const response = await system.call(name, example);
    expect(response.status, response.text).toBe(status);
  });

  it("describe an empty node", async () => {
    const empty = await another();
    expect((await empty.get("latest-completed-tx")).status).toBe(404);
    expect((await empty.get("latest-submitted-tx")).status).toBe(404);
    expect((await empty.get("sync")).text).toBe("{:xtdb.api/tx-time nil}");
    expect((await empty.get("db")).text).toContain("{:xtdb.api/tx-id nil, :xtdb.api/tx-time nil}");
    expect((await empty.get("tx-log")).text).toBe("()");
    expect((await empty.submit("")).txId).toBe(0);
  });

  it("refuse a body whose key would commit nothing", async () => {
    const before = system.store.latest();
    const { status, body } = await postJson({ txOps: [["put", { "xt/id": "lost" }]] });
    expect([status, body.message]).toEqual([400, expect.stringContaining("only txOps")]);
    expect(system.store.latest()).toEqual(before);
  });

  it("match an EDN document against the same one in JSON", async () => {
    await xtdb.put('{:xt/id "both" :n 1}');
    expect(
      (await postJson({ "tx-ops": [["match", "both", { "xt/id": "both", n: 1 }]] })).headers.get("abort-reason"),
    ).toBeNull();
  });

  it("apply a retried transaction once", async () => {
    const send = () => postJson({ "tx-ops": [["put", { "xt/id": "once" }]] }, { "idempotency-key": "k" });
    expect((await send()).body).toEqual((await send()).body);
  });

  it("compare and swap", async () => {
    const swap = () => xtdb.submit("[:xtdb.api/cas nil {:xt/id :slot :v 1}]");
    expect([(await swap()).aborted, (await swap()).aborted]).toEqual([null, "A match failed."]);
  });

  it("backdate a transaction, but not behind the latest", async () => {
    const fresh = await another();
    const at = (year: number) =>
      fresh.post("submit-tx", `{:tx-ops [] :xtdb.api/submit-tx-opts {:xtdb.api/tx-time #inst "${year}"}}`);
    expect((await at(2010)).text).toContain('#inst "2010-01-01');
    expect((await at(2005)).headers.get("abort-reason")).not.toBeNull();
  });

  it("wait for a transaction that is yet to come", async () => {
    const next = String((system.store.latest()?.txId ?? 0) + 1);
    const waiting = xtdb.get("entity", { eid: "late", "await-tx-id": next });
    await xtdb.put('{:xt/id "late"}');
    expect((await waiting).text).toBe('{:xt/id "late"}');
  });

  it("say what was asked for and what there is when out of sync", async () => {
    const { text } = await xtdb.get("db", { "tx-id": "99999" });
    expect(text).toMatch(/:node-out-of-sync.*:requested \{:xtdb.api\/tx-id 99999.*:available \{:xtdb.api\/tx-id \d/);
    expect((await xtdb.get("db", { "tx-id": "0", "tx-time": "1999" })).text).toContain(":tx-id-mismatch");
    expect((await xtdb.get("db", { "valid-time": "yesterday" })).status).toBe(400);
  });

  it("keep a formula as text in a table, and a negative number a number", async () => {
    const query = { "query-edn": "{:find [a b] :in [a b]}", "in-args-json": '["=1+1", -2]' };
    expect((await xtdb.get("query.tsv", query)).text).toBe("a\tb\n'=1+1\t-2\n");
  });

  it("refuse an answer that cannot be written, rather than cut it short", async () => {
    const { status } = await xtdb.post("query", "{:query {:find [x] :where [[(identity $) x]]}}");
    expect(status).toBe(400);
  });

  it("refuse a document with two ids", async () => {
    await expect(xtdb.put("{:xt/id :one :crux.db/id :other}")).rejects.toThrow(/^400 .*both/);
  });

  it("send a long answer whole", async () => {
    expect(await xtdb.rows("{:find [n] :where [[(range 2500) [n ...]]]}")).toHaveLength(2500);
  });

  it("take transistor's comma after a time", async () => {
    const path = `/entity-history/${"1".repeat(40)}?sort-order=asc&end-transaction-time=2014-11-28T12:00:09,%20&start-valid-time=2014`;
    expect(await system.request(path)).toMatchObject({ status: 200, text: "()" });
  });
});

describe("an eviction", () => {
  it("leaves the content in no answer, list or count", async () => {
    await xtdb.put('{:xt/id :witness :alias-used "Zebulon Quill"}');
    expect(await xtdb.bag('{:find [e] :where [[e :alias-used "Zebulon Quill"]]}')).toBe("[:witness]");
    expect((await xtdb.get("recent-queries")).text).toContain("Zebulon");
    expect((await xtdb.get("attribute-stats")).text).toContain(":alias-used 1");
    await xtdb.submit("[:xtdb.api/evict :witness]");
    for (const path of ["recent-queries", "slowest-queries", "attribute-stats", "tx-log"]) {
      expect((await xtdb.get(path, { "with-ops?": "true" })).text).not.toMatch(/Zebulon|alias-used/);
    }
  });
});

describe("the lists of queries", () => {
  it("show one while it runs, and why it failed", async () => {
    const leaving = new AbortController();
    const body =
      "{:query {:find [n] :where [(up 0 n)] :rules [[(up a b) [(inc a) b]] [(up a b) (up a c) [(inc c) b]]]}}";
    const running = system.request("/_xtdb/query", { method: "POST", body, signal: leaving.signal });
    await expect
      .poll(async () => (await xtdb.get("active-queries")).text, { timeout: 10_000 })
      .toContain(":in-progress");
    leaving.abort();
    await running;
    await expect
      .poll(async () => (await xtdb.get("recent-queries")).text, { timeout: 10_000 })
      .toContain(":status :failed");
    expect(sequenceItems(parseEdn((await xtdb.get("active-queries")).text))).toEqual([]);
  });
});

describe("access", () => {
  it("is refused to a writer of a read-only node in XTDB's words", async () => {
    const readOnly = await another({ READ_ONLY: "true" });
    expect(await readOnly.post("submit-tx", "{:tx-ops []}")).toMatchObject({
      status: 403,
      text: "forbidden: read-only HTTP node",
    });
    expect(await readOnly.bag("{:find [x] :in [x]}", "1")).toBe("[1]");
  });

  it("is refused without a token in XTDB's words", async () => {
    const key = await exportJWK((await generateKeyPair("ES256")).publicKey);
    const guarded = await another({ JWKS: JSON.stringify({ keys: [{ ...key, kid: "a" }] }) });
    expect(await guarded.get("status")).toMatchObject({ status: 401, text: "JWT Failed to validate" });
  });
});
