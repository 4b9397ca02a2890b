import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { filesHolding, usePostgres } from "../store/support.ts";
import { POSTGRES_PASSWORD } from "../helpers/postgres.ts";
import { Random } from "../helpers/random.ts";
import { type S3, startS3 } from "../helpers/s3.ts";
import { startTestServer, type TestServer } from "../helpers/server.ts";

const CLIENTS = 8;
const PATIENTLY = { timeout: 120_000, interval: 200 };

describe("three servers on one PostgreSQL and one bucket", () => {
  const postgres = usePostgres();
  const random = new Random(1);
  let s3: S3;
  let env: Record<string, string>;
  let nodes: TestServer[] = [];

  beforeAll(async () => {
    s3 = await startS3();
    env = {
      DATABASE_URL: await postgres().createDatabase(),
      DOCUMENT_STORE_URL: "s3://heroes/documents",
      CHECKPOINT_URL: "s3://heroes/checkpoints",
      CHECKPOINT_INTERVAL_SECONDS: "2",
      AWS_ENDPOINT_URL: s3.options.endpoint,
      AWS_ACCESS_KEY_ID: s3.options.accessKeyId,
      AWS_SECRET_ACCESS_KEY: s3.options.secretAccessKey,
    };
    nodes = await Promise.all([1, 2, 3].map(() => startTestServer({ env })));
  });
  afterAll(async () => {
    await Promise.all(nodes.map((node) => node.stop()));
    await s3?.stop();
  });

  /** Asks any node, as a load balancer would, unless given one. */
  async function send(method: string, path: string, { body, headers, node = random.pick(nodes) } = {}) {
    const json = { accept: "application/json", "content-type": "application/json" };
    const init = { method, body: JSON.stringify(body), headers: { ...json, ...headers } };
    const response = await fetch(node.url + path, init);
    const [txId, etag] = [response.headers.get("tx-id"), response.headers.get("etag")];
    return { status: response.status, txId, etag, body: await response.json() };
  }
  const byEachClient = (work) => Promise.all(Array.from({ length: CLIENTS }, work));

  it("seed a new store once, though they start together", async () => {
    for (const node of nodes) {
      expect((await send("GET", "/_xtdb/latest-completed-tx", { node })).body.txId).toBe(0);
      expect((await send("GET", "/query/names", { node })).body).toContain("Storm");
    }
  });

  it("show a client its own write on every node", async () => {
    const { txId } = await send("PATCH", "/api/heroes/Storm", { body: { height: 181 }, node: nodes[0] });
    for (const node of nodes)
      expect((await send("GET", `/api/heroes/Storm?tx-id=${txId}`, { node })).body.height).toBe(181);
  });

  it("lose no update, admit one holder of a name, and apply a retry once", async () => {
    const { txId } = await send("POST", "/api/heroes", { body: { name: "Counter", weight: 100 } });
    await Promise.all(nodes.map((node) => send("GET", `/query/datom-count?tx-id=${txId}`, { node })));
    await byEachClient(async () => {
      for (let status; status !== 200;) {
        const { body, etag } = await send("GET", "/api/heroes/Counter");
        const change = { body: { weight: body.weight + 1 }, headers: { "if-match": etag } };
        ({ status } = await send("PATCH", "/api/heroes/Counter", change));
        expect([200, 412]).toContain(status);
      }
    });

    const claims = await byEachClient(() => send("POST", "/api/heroes", { body: { name: "Contested" } }));
    expect(claims.map(({ status }) => status).sort()).toEqual([201, ...Array(CLIENTS - 1).fill(409)]);

    const retry = { body: { name: "Retried" }, headers: { "idempotency-key": "once" } };
    const retries = await byEachClient(() => send("POST", "/api/heroes", retry));
    expect(retries).toEqual(Array(CLIENTS).fill({ ...retries[0], status: 201 }));
    for (const node of nodes) {
      const counter = await send("GET", `/api/heroes/Counter?tx-id=${retries[0].txId}`, { node });
      expect(counter.body.weight).toBe(100 + CLIENTS);
    }
  });

  it("answer a write with 503 while PostgreSQL is away, go on reading, and recover", async () => {
    const add = (node: TestServer) => send("POST", "/query/add", { body: { name: "Patient" }, node });
    await postgres().halt("SIGQUIT");
    for (const node of nodes) {
      expect(await add(node)).toMatchObject({ status: 503, body: { code: "storage-unavailable" } });
      expect((await send("GET", "/query/hero?name=Storm", { node })).status).toBe(200);
      expect((await fetch(`${node.url}/dashboard`)).status).toBe(200);
    }
    await postgres().start();
    for (const node of nodes) {
      await vi.waitFor(async () => expect((await add(node)).status).toBe(200), PATIENTLY);
      expect(node.output()).not.toContain(POSTGRES_PASSWORD);
    }
  });

  it("evict from the bucket and from every node, a new one too", async () => {
    const secret = "hides in the attic";
    const submit = async (op: unknown[]) =>
      (await send("POST", "/_xtdb/submit-tx", { body: { "tx-ops": [op] } })).body.txId;
    await submit(["put", { "xt/id": "spy", secret }]);
    await vi.waitFor(() => expect(filesHolding(s3.folder, secret).join()).toContain("checkpoint-"), PATIENTLY);

    const txId = await submit(["evict", "spy"]);
    await vi.waitFor(() => expect(filesHolding(s3.folder, secret)).toEqual([]), PATIENTLY);
    nodes.push(await startTestServer({ env }));
    const query = "[:find ?secret :where [_ :secret ?secret]]";
    for (const node of nodes) {
      for (const at of [txId, txId - 1]) {
        expect((await send("POST", `/query/q?tx-id=${at}`, { body: { query }, node })).body).toEqual([]);
      }
    }
  });

  it("name the end of the log to a client that asks for more", async () => {
    const { status, body } = await send("GET", "/query/names?tx-id=99999");
    expect([status, body.code, body.requested]).toEqual([400, "node-out-of-sync", { "tx-id": 99999, "tx-time": null }]);
    expect(body.available).toEqual({ "tx-id": expect.any(Number), "tx-time": expect.stringMatching(/^\d{4}-.*Z$/) });
  });
});
