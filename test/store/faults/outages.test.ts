import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished, vi } from "vitest";
import { openStore, type Store, verifyStore } from "../../../lib/store/index.ts";
import { freePort, POSTGRES_PASSWORD } from "../../helpers/postgres.ts";
import { Random } from "../../helpers/random.ts";
import { contents, open, origin, usePostgres } from "../support.ts";
import { RESTARTS, SEED, TIME_LIMIT_MS } from "./scale.ts";
import { advance, brokenIn, countIn } from "./workload.ts";

const postgres = usePostgres();
const PATIENTLY = { timeout: 60_000 };

const keyed = (key: string) => ({ origin, idempotency: { key, requestHash: "" } });

it(`rides out restarts of PostgreSQL under load (seed ${SEED})`, { timeout: TIME_LIMIT_MS }, async () => {
  const random = new Random(SEED);
  const databaseUrl = await postgres().createDatabase();
  const nodes = [await open(databaseUrl), await open(databaseUrl)];
  const acknowledged: number[] = [];
  const failures: Error[] = [];
  let running = true;

  async function client(node: Store, id: number): Promise<void> {
    for (let key = 0, done = true; running || !done; key += Number(done)) {
      done = await node.write(advance, keyed(`${id}/${key}`)).then(
        ({ value }) => acknowledged.push(value) > 0,
        (error) => sleep(20, failures.push(error) < 0),
      );
    }
  }
  const clients = [...nodes, ...nodes].map(client);
  const progress = (list: unknown[], from = list.length) =>
    vi.waitFor(() => expect(list.length).toBeGreaterThan(from + 3), PATIENTLY);

  for (let restart = 0; restart < RESTARTS; restart++) {
    await progress(acknowledged);
    await sleep(random.int(0, 100));
    await postgres().halt(restart % 2 ? "SIGINT" : "SIGQUIT");
    await progress(failures);
    for (const node of nodes) expect(await (await node.at()).document("counter")).toBeDefined();
    await postgres().start();
  }
  await progress(acknowledged);
  running = false;
  await Promise.all(clients);

  for (const failure of failures) {
    expect(failure).toMatchObject({
      kind: "unavailable",
      message: expect.stringMatching(/^Cannot use the database .+\.$/),
    });
    expect(failure.message).not.toContain(POSTGRES_PASSWORD);
  }
  const { db } = await (await open(databaseUrl)).at();
  expect(acknowledged.sort((a, b) => a - b)).toEqual(Array.from({ length: countIn(db) }, (_, i) => i + 1));
  expect(brokenIn(db)).toEqual([]);
  for (const node of nodes)
    await vi.waitFor(async () => expect(contents((await node.at()).db)).toEqual(contents(db)), PATIENTLY);
  expect((await verifyStore({ databaseUrl })).problems).toEqual([]);
});

/** A relay to the server that can go silent, or drop the connection once it has passed on a COMMIT. */
async function startRelay() {
  const state = { cutAtCommit: false, refuseAfterCut: false, refusing: false, silent: false };
  const sockets: Socket[] = [];
  const server = createServer((client) => {
    if (state.refusing) return void client.destroy();
    const upstream = connect(postgres().port, "127.0.0.1");
    sockets.push(client, upstream);
    for (const socket of [client, upstream]) socket.on("error", () => socket.destroy());
    upstream.pipe(client);
    client.on("data", (chunk) => {
      if (state.silent) return;
      if (!state.cutAtCommit || !chunk.includes("COMMIT\0")) return void upstream.write(chunk);
      Object.assign(state, { cutAtCommit: false, refusing: state.refuseAfterCut });
      upstream.end(chunk);
      for (const socket of sockets) if (socket !== upstream) socket.destroy();
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = new URL(await postgres().createDatabase());
  url.port = String((server.address() as AddressInfo).port);
  const store = await open(url.href);
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { state, store };
}

it("acknowledges a commit whose reply was lost, once it has found it in the log", async () => {
  const { state, store } = await startRelay();
  state.cutAtCommit = true;
  expect(await store.write(advance, { origin })).toMatchObject({ value: 1, tx: { txId: 0 } });
  expect(state.cutAtCommit).toBe(false);
});

it("says so if it cannot find out, and a retry then applies nothing twice", async () => {
  const { state, store } = await startRelay();
  Object.assign(state, { cutAtCommit: true, refuseAfterCut: true });
  await expect(store.write(advance, keyed("k"))).rejects.toMatchObject({
    code: "outcome-unknown",
    kind: "unavailable",
  });
  state.refusing = false;
  expect(await store.write(advance, keyed("k"))).toMatchObject({ value: 1, repeated: true });
});

it("goes on reading while the server does not answer", async () => {
  const { state, store } = await startRelay();
  await store.write(advance, { origin });
  state.silent = true;
  await sleep(50);
  expect(countIn((await store.at()).db)).toBe(1);
});

it("fails to start with one line that holds no password", async () => {
  const url = new URL(await postgres().createDatabase());
  const failure = (change: Partial<URL>) =>
    openStore({ databaseUrl: Object.assign(new URL(url), change).href }).catch((error) => error.message);
  const port = String(await freePort());
  expect(await failure({ port })).toBe(
    `Cannot use the database postgresql://127.0.0.1:${port}${url.pathname}: the server cannot be reached.`,
  );
  expect(await failure({ password: "wrong-one" })).toMatch(
    /^Cannot use [^\n@]*: password authentication failed for user "hero"\.$/,
  );
  expect(await failure({ pathname: "/absent" })).toMatch(/database "absent" does not exist\.$/);
});
