import { afterEach, beforeEach, expect, it } from "vitest";
import type { SaveHooks } from "../../../lib/resources/write/editor.ts";
import { send, startWithCast } from "../../helpers/resources.ts";
import type { TestSystem } from "../../helpers/system.ts";

const ECHO = "/api/heroes/Echo";
const RATINGS = { intelligence: 10, strength: 10, speed: 10, durability: 10, power: 10, combat: 10 };

let system: TestSystem;
let hooks: SaveHooks;
beforeEach(async () => {
  system = await startWithCast({ hooks: (hooks = {}) });
  await send(system, "PUT", ECHO, RATINGS);
});
afterEach(() => system.stop());

const total = async (path = ECHO) => (await system.request(`${path}?fields=total-power`)).body["total-power"];
const patch = async (body: unknown) => Number((await send(system, "PATCH", ECHO, body)).headers.get("tx-id"));
const undo = (tx: number) => system.call("heroes.undo", { params: { name: "Echo", tx } });

it("gives a total to a hero with every rating, and to no other", async () => {
  await send(system, "PATCH", "/api/heroes/Anvil", { speed: 1 });
  expect([await total(), await total("/api/heroes/Anvil")]).toEqual([60, undefined]);
});

it.each([
  ["PATCH", ECHO, { speed: 15 }, 65],
  ["PATCH", ECHO, { speed: 15, "total-power": 65 }, 65],
  ["PATCH", ECHO, { speed: 15, "total-power": 60 }, 65],
  ["PATCH", ECHO, Object.fromEntries(Object.keys(RATINGS).map((name) => [name, null])), undefined],
  ["PUT", ECHO, { ...RATINGS, speed: 15 }, 65],
  ["PUT", ECHO, { "total-power": 300 }, 300],
  ["PATCH", `${ECHO}/stats/speed`, { "stat/value": 15 }, 65],
  ["DELETE", `${ECHO}/stats/speed`, undefined, 50],
  ["POST", "/query/add", { name: "Echo", stats: [{ "stat/name": "speed", "stat/value": 15 }] }, 65],
  ["POST", "/query/add", { name: "Echo", speed: 15 }, 65],
])("keeps the total right through %s %s %j", async (method, path, body, expected) => {
  expect((await send(system, method, path, body)).status).toBe(200);
  expect(await total()).toBe(expected);
});

it("refuses a total that the ratings contradict", async () => {
  const answers = [
    await send(system, "PATCH", ECHO, { "total-power": 61 }),
    await send(system, "PUT", `${ECHO}/stats/total-power`, { "stat/value": 61 }),
    await send(system, "POST", "/api/heroes", { name: "Fog", ...RATINGS, "total-power": 61 }),
  ];
  for (const { body } of answers) {
    expect(body.errors).toEqual([{ field: "total-power", detail: expect.stringContaining("must be 60, the sum of") }]);
  }
});

it("undoes a rating although a later one moved the total again", async () => {
  const first = await patch({ speed: 15 });
  const second = await patch({ combat: 30 });
  expect([(await undo(first)).status, await total()]).toEqual([200, 80]);
  expect([(await undo(second)).status, await total()]).toEqual([200, 60]);
});

it("refuses to undo a total without ratings that changed again", async () => {
  const { headers } = await send(system, "PUT", ECHO, { "total-power": 300 });
  await patch({ "total-power": 310 });
  expect((await undo(Number(headers.get("tx-id")))).status).toBe(409);
});

it("follows a rating that a hook sets", async () => {
  hooks.beforeSave = ({ after }) => ({ ...after, strength: 0 });
  await patch({ speed: 15 });
  expect(await total()).toBe(55);
});
