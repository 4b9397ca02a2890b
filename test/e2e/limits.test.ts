import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { startTestServer, type TestServer } from "../helpers/server.ts";
import { SLOW_QUERY } from "../helpers/slow-query.ts";

// All limits on size but the file's keep their defaults, in a process whose heap cannot hold much more than one query's budget.
let server: TestServer;
beforeAll(async () => {
  const env = { NODE_OPTIONS: "--max-old-space-size=768", QUERY_TIMEOUT_MS: "60000", MAX_CSV_MB: "200" };
  server = await startTestServer({ env });
});
afterAll(() => server.stop());

const send = (path: string, body?: BodyInit, type = "application/json", url = server.url) =>
  fetch(url + path, { method: body ? "POST" : "GET", body, headers: { "content-type": type } });
const ask = (query: string) => send("/query/q", JSON.stringify({ query }));

const MEGABYTE = 1024 * 1024;
const DOUBLING = `[:find ?s :where (grow ?s)
  :rules [[(grow ?s) [(ground "x") ?s]] [(grow ?s) (grow ?t) [(str ?t ?t) ?s]]]]`;

describe("under a memory cap", () => {
  it.each([
    ["QUERY_MAX_ROWS", 400, () => ask("[:find ?a ?b :where [(range 1001) [?a ...]] [(range 1000) [?b ...]]]")],
    ["QUERY_MEMORY_MB", 400, () => ask("[:find ?a ?b ?c :where [_ :name ?a] [_ :name ?b] [_ :name ?c]]")],
    ["QUERY_MEMORY_MB", 400, () => ask("[:find ?n :where [(range 1e12) [?n ...]]]")],
    ["QUERY_MEMORY_MB", 400, () => ask(DOUBLING)],
    ["MAX_NESTING", 400, () => ask("[".repeat(1_000_000))],
    ["MAX_NESTING", 400, () => send("/query/q", "[".repeat(1_000_000))],
    ["MAX_BODY_MB", 413, () => send("/query/q", " ".repeat(16 * MEGABYTE + 1))],
    ["MAX_CSV_MB", 413, () => send("/api/datasets?name=big", new Blob([new Uint8Array(201 * MEGABYTE)]), "text/csv")],
    ["MAX_CELL_KB", 413, () => send("/api/datasets?name=big", `a,b\n1,${"x".repeat(2 * MEGABYTE)}\n`, "text/csv")],
    ["MAX_PAGE_SIZE", 400, () => send("/api/heroes?limit=1001")],
    ["MAX_BINS", 400, () => send("/api/stats/histogram?attribute=debut/month&interval=day")],
  ])("%s refuses by name with %i, and the server lives on (%#)", async (setting, status, request) => {
    expect(await (await request()).json()).toMatchObject({ status, detail: expect.stringContaining(setting) });
    expect((await send("/api/health")).status).toBe(200);
  });

  it("queries past the queue get 503 with Retry-After, and those that run are stopped in time", async () => {
    const env = { QUERY_TIMEOUT_MS: "2000", QUERY_CONCURRENCY: "2", QUERY_QUEUE: "1" };
    const small = await startTestServer({ env: { ...env, NODE_OPTIONS: "--max-old-space-size=768" } });
    try {
      const responses = await Promise.all(
        Array.from({ length: 8 }, () => send("/query/q", JSON.stringify(SLOW_QUERY), "application/json", small.url)),
      );
      const refused = responses.filter(({ status }) => status === 503);
      expect(refused.length).toBeGreaterThan(0);
      expect(refused[0].headers.get("retry-after")).toBe("1");
      for (const response of responses) {
        expect((await response.json()).detail).toContain(response.status === 503 ? "QUERY_QUEUE" : "QUERY_TIMEOUT_MS");
      }
    } finally {
      await small.stop();
    }
  });
});

it("counts a page once against RATE_LIMIT, by the connection's address and not by the one that it claims", async () => {
  const limited = await startTestServer({ env: { RATE_LIMIT: "3" }, args: ["--empty"] });
  onTestFinished(async () => void (await limited.stop()));
  const statuses = [];
  for (const [i, path] of ["/data", "/query/names", "/learn", "/learn", "/query/names", "/api/health"].entries()) {
    statuses.push((await fetch(limited.url + path, { headers: { "x-forwarded-for": `192.0.2.${i}` } })).status);
  }
  expect(statuses).toEqual([200, 200, 200, 429, 429, 200]);
});

it("keeps many event streams open without a warning, and frees them when their clients leave", async () => {
  const open = async () => /^hero_explorer_event_streams (\d+)/m.exec(await (await send("/metrics")).text())[1];
  const streams = await Promise.all(Array.from({ length: 20 }, () => send("/api/events")));
  expect(await open()).toBe("20");
  await Promise.all(streams.map(({ body }) => body.cancel()));
  await expect.poll(open, { timeout: 20_000 }).toBe("0");
  expect(server.output()).not.toContain("MaxListeners");
});
