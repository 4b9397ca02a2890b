import { expect, it, onTestFinished } from "vitest";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

async function start(env = {}) {
  const system = await startTestSystem({ env });
  onTestFinished(system.stop);
  return system;
}

/** Each sample's value, by its name and labels without the prefix. */
async function scrape(system: TestSystem): Promise<Record<string, number>> {
  const { text, headers } = await system.request("/metrics");
  expect(headers.get("content-type")).toBe("text/plain; version=0.0.4; charset=utf-8");
  const samples = text.split("\n").filter((line) => line !== "" && !line.startsWith("#"));
  return Object.fromEntries(
    samples.map((line) => line.replace("hero_explorer_", "").split(" ")).map(([name, value]) => [name, Number(value)]),
  );
}

it("counts requests by route name and never by path, and times commits", async () => {
  const system = await start();
  for (const path of ["/basic/hello", "/basic/hello?name=x", "/api/no/such/path/at/all/here"])
    await system.request(path);
  await system.api.answer(new Request("http://localhost/basic/hello"));
  // The second changes nothing, so it commits nothing.
  for (let i = 0; i < 2; i++) await system.call("loadSchemas");

  const metrics = await scrape(system);
  expect(metrics).toMatchObject({
    'requests_total{route="hello",status="200",via="http"}': 2,
    'requests_total{route="hello",status="200",via="internal"}': 1,
    'requests_total{route="none",status="404",via="http"}': 1,
    'request_duration_seconds_count{route="hello"}': 3,
    commit_duration_seconds_count: 1,
    indexed_tx_id: 0,
    log_lag_transactions: 0,
  });
  expect(metrics.commit_duration_seconds_sum).toBeGreaterThan(0);
  expect(metrics.heap_used_bytes).toBeGreaterThan(1e6);
  expect(metrics.heap_limit_bytes).toBeGreaterThan(metrics.heap_used_bytes);
  expect(metrics.memory_limit_bytes).toBeGreaterThan(metrics.process_resident_memory_bytes);
});

it("counts the queries that run, wait and were refused", async () => {
  const system = await start({ QUERY_CONCURRENCY: "1", QUERY_QUEUE: "2" });
  let finish: () => void;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const run = () => system.queries.run({ query: "", signal: new AbortController().signal }, () => finished);
  const all = Promise.allSettled(Array.from({ length: 6 }, run));
  expect(await scrape(system)).toMatchObject({ queries_running: 1, queries_waiting: 2, queries_refused_total: 3 });
  finish();
  await all;
  expect(await scrape(system)).toMatchObject({ queries_running: 0, queries_waiting: 0, queries_refused_total: 3 });
});

it("shows how far a node is behind the log while it cannot index", async () => {
  const writer = await start();
  const behind = await start({ DATABASE_URL: writer.settings.DATABASE_URL });
  // A write that is being built keeps its node from indexing.
  let release: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  let stalled: Promise<unknown>;
  await new Promise<void>((building) => {
    stalled = behind.store.write(() => (building(), released), { origin: { kind: "program", name: "test" } });
  });
  await writer.call("loadSchemas");

  const eventually = (name: string) => expect.poll(async () => (await scrape(behind))[name], { timeout: 20_000 });
  await eventually("log_lag_transactions").toBe(1);
  await eventually("log_lag_seconds").toBeGreaterThan(0.7);
  release();
  await stalled;
  await eventually("log_lag_transactions").toBe(0);
  await eventually("log_lag_seconds").toBeLessThan(0.7);
});
