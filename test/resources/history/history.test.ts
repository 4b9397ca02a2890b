import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { openStore } from "../../../lib/store/index.ts";
import { send, startWithCast } from "../../helpers/resources.ts";
import type { TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeEach(async () => void (system = await startWithCast()));
afterEach(() => system.stop());

const read = async (path: string) => (await system.request(`/api/heroes/${path}`)).body;
const write = async (method: string, path: string, body?: unknown) =>
  Number((await send(system, method, `/api/heroes/${path}`, body)).headers.get("tx-id"));
const undo = (name: string, tx: number) => system.call("heroes.undo", { params: { name, tx } });

describe("history", () => {
  it("says what each change altered, parts included, and where it came from", async () => {
    const first = await write("PATCH", "Anvil", { height: 191, powers: ["flight", "ice"] });
    await write("PATCH", "Anvil/stats/speed", { "stat/value": 21 });
    const { items, total } = await read("Anvil/history");
    expect([total, items[2].action]).toEqual([3, "created"]);
    expect(items[1]).toMatchObject({
      "tx-id": first,
      origin: { kind: "route", route: "PATCH /api/heroes/{name}" },
      changes: [
        { field: "height", before: 190, after: 191 },
        { field: "powers", removed: ["super-strength"], added: ["ice"] },
      ],
    });
    expect(items[0].changes).toMatchObject([
      { field: "stats", removed: [{ "stat/value": 20 }], added: [{ "stat/value": 21 }] },
    ]);
    expect((await read(`Anvil/history?tx-id=${first}`)).total).toBe(2);
    expect((await read(`Anvil?tx-id=${first - 1}`)).height).toBe(190);
  });

  it("outlives the member, and still names what others referred to", async () => {
    await write("DELETE", "Anvil");
    expect((await read("Anvil/history")).items.map(({ action }: { action: string }) => action)).toEqual([
      "deleted",
      "created",
    ]);
    expect((await read("Cinder/history")).items[0].changes).toMatchObject([{ field: "nemesis", removed: ["Anvil"] }]);
    for (const name of ["Nobody", "Blue"]) expect((await read(`${name}/history`)).status).toBe(404);
  });

  it("goes on when a deleted member's key is used again", async () => {
    const deleted = await write("DELETE", "Dune");
    await write("PUT", "Dune", { height: 1 });
    await write("DELETE", "Dune");
    await write("PUT", "Dune", { height: 2 });
    const actions = async (query = "") =>
      (await read(`Dune/history${query}`)).items.map(({ action }: { action: string }) => action).join(" ");
    expect(await actions()).toBe("created deleted created deleted created");
    expect(await actions(`?tx-id=${deleted + 1}`)).toBe("created deleted created");
    expect((await undo("Dune", deleted)).body).toMatchObject({ status: 409, code: "key-taken" });
    await write("DELETE", "Dune");
    expect((await undo("Dune", deleted)).status).toBe(200);
    expect(await actions()).toBe("created deleted created deleted created deleted created");
  });

  it("forgets what is evicted", async () => {
    const origin = { kind: "program", name: "test" } as const;
    const [[id]] = (await send(system, "POST", "/query/q", { query: '[:find ?e :where [?e :name "Dune"]]' })).body;
    await write("DELETE", "Dune");
    await system.store.write((draft) => draft.evict(id), { origin });
    expect((await read("Dune/history")).status).toBe(404);
  });
});

describe("undo", () => {
  it("reverses one change and keeps later ones", async () => {
    const tx = await write("PATCH", "Anvil", { height: 1, strength: 1, powers: ["flight", "ice"] });
    await write("PATCH", "Anvil", { weight: 5, speed: 2, powers: ["flight", "ice", "luck"] });
    expect((await undo("Anvil", tx)).body).toMatchObject({
      height: 190,
      weight: 5,
      powers: ["flight", "luck", "super-strength"],
      stats: [{ "stat/value": 2 }, { "stat/value": 90 }],
    });
  });

  it("refuses when the same value changed again", async () => {
    const tx = await write("PATCH", "Anvil", { height: 1, weight: 1 });
    await write("PATCH", "Anvil", { height: 2 });
    expect((await undo("Anvil", tx)).body).toMatchObject({ status: 409, errors: [{ field: "height" }] });
    expect([(await read("Anvil")).weight, (await undo("Anvil", 0)).status]).toEqual([1, 404]);
  });

  it.each(["Anvil", "Breeze", "Cinder", "Dune"])("brings back %s with every tie", async (name) => {
    const before = (await read("")).items;
    const tx = await write("DELETE", name);
    expect((await undo(name, tx)).status).toBe(200);
    expect((await read("")).items).toEqual(before);
    expect([(await read(`${name}/history`)).total, (await undo(name, tx)).status]).toEqual([3, 409]);
  });

  it("answers a retry under the name that the first try took away", async () => {
    const path = `/api/heroes/Sand/history/${await write("PATCH", "Dune", { name: "Sand" })}/undo`;
    for (const attempt of ["first", "retry"]) {
      const { body } = await send(system, "POST", path, undefined, { "idempotency-key": "k" });
      expect(body, attempt).toMatchObject({ name: "Dune" });
    }
  });

  it("reverses a rename and a creation", async () => {
    const created = await write("PUT", "Old Coal", { height: 1 });
    const renamed = await write("PATCH", "Old Coal", { name: "New Coal" });
    expect((await undo("New Coal", created)).status).toBe(409);
    await undo("New Coal", renamed);
    expect((await undo("Old Coal", created)).status).toBe(204);
    expect([(await read("Old Coal")).status, (await read("Cinder")).nemesis]).toEqual([404, ["Anvil", "Old Coal"]]);
  });
});

it("lists transactions newest first, in pages that hold still", async () => {
  const first = (await system.call("transactions", { query: { limit: 4 } })).body;
  await write("DELETE", "Dune");
  const second = (await system.request(first.next)).body;
  expect([...first.items, ...second.items].map((item) => item["tx-id"])).toEqual([5, 4, 3, 2, 1, 0]);
});

describe("events", () => {
  async function follow(headers: Record<string, string> = {}) {
    const response = await system.api.handle(new Request("http://localhost/api/events", { headers }));
    const reader = (response.body as ReadableStream<Uint8Array>).getReader();
    const next = async () => new TextDecoder().decode((await reader.read()).value);
    return { response, reader, next, opening: await next() };
  }

  it("start at the present and tell of each commit", async () => {
    const { response, reader, next, opening } = await follow();
    expect([opening, response.headers.get("cache-control")]).toEqual([
      "retry: 1000\nid: 5\n\n",
      "no-cache, no-transform",
    ]);
    await write("PATCH", "Dune", { height: 1 });
    expect(await next()).toMatch(/^id: 6\ndata: \{"tx-id":6,.*"kind":"route"/);
    await reader.cancel();
  });

  it("catch up from Last-Event-ID, and pass over what was aborted", async () => {
    await system.store.write((draft) => draft.abort("no"), {
      origin: { kind: "program", name: "test" },
      alwaysLog: true,
    });
    await write("PATCH", "Dune", { height: 1 });
    const { text } = await system.call("events", { query: { follow: false }, headers: { "last-event-id": "4" } });
    expect(text.match(/^id: \d+(?=\ndata)/gm)).toEqual(["id: 5", "id: 7"]);
  });

  it("include another process's writes", async () => {
    const { reader, next } = await follow();
    const other = await openStore({ databaseUrl: system.settings.DATABASE_URL });
    await other.write((draft) => draft.apply([{ name: "Far" }]), { origin: { kind: "program", name: "elsewhere" } });
    await other.close();
    expect(await next()).toContain("elsewhere");
    await reader.cancel();
  });

  it("send a comment while nothing happens", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const { reader, next } = await follow();
    const waiting = next();
    await vi.advanceTimersByTimeAsync(15_000);
    expect(await waiting).toBe(": heartbeat\n\n");
    await reader.cancel();
  });

  it("end when the system stops", async () => {
    const { reader } = await follow();
    system.drain();
    expect((await reader.read()).done).toBe(true);
  });
});
