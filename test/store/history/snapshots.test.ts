import { expect, it } from "vitest";
import type { HistoryOptions } from "../../../lib/store/index.ts";
import { contents, open, put, write, year } from "../support.ts";

it("gives the same snapshot until something changes, and leaves an old one as it was", async () => {
  const store = await open();
  await put(store, { "xt/id": 1, n: [1] });
  const before = await store.at();
  expect(await store.at()).toBe(before);
  await put(store, { "xt/id": 1, n: [2] });
  expect((await store.at({ txId: 0 })).db).toBe(before.db);
  expect(await before.document(1)).toEqual({ "xt/id": 1, n: [1] });
  expect(before.history(1, { order: "asc" })).toHaveLength(1);
});

it("lets a future version take effect when its time comes", async () => {
  let clock = year(2030);
  const store = await open(undefined, { now: () => clock });
  await put(store, { "xt/id": 1 }, { start: year(2040), end: year(2050) });
  const sizes = [];
  for (clock of [year(2040) - 1, year(2040), year(2050) - 1, year(2050)])
    sizes.push(contents((await store.at()).db).length);
  expect(sizes).toEqual([0, 1, 1, 0]);
});

it("finds a transaction by its time", async () => {
  let clock = year(2030);
  const store = await open(undefined, { now: () => clock });
  await put(store, { "xt/id": 1 });
  clock = year(2032);
  await put(store, { "xt/id": 2 });
  const txIdAt = async (txTime: number) => (await store.at({ txTime })).tx?.txId;
  expect([await txIdAt(year(2029)), await txIdAt(year(2031)), await txIdAt(year(2032))]).toEqual([undefined, 0, 1]);
  await expect(txIdAt(year(2033))).rejects.toMatchObject({ code: "node-out-of-sync" });
  await expect(store.at({ txId: 1, txTime: year(2031) })).rejects.toMatchObject({ code: "tx-id-mismatch" });
});

it.each<[HistoryOptions, number[]]>([
  [{ order: "asc" }, [2, 1, 3, 4]],
  [{ order: "desc", withCorrections: true }, [4, 3, 1, 2, 0]],
  [{ order: "asc", start: { validTime: year(2006) }, end: { validTime: year(2014) } }, [1, 3]],
  [{ order: "desc", start: { validTime: year(2010) }, end: { validTime: year(2002) } }, [3, 1]],
  [{ order: "desc", start: { validTime: year(2003) }, end: { validTime: year(2011) } }, []],
  [{ order: "desc", start: { txId: 1 } }, [1, 0]],
  [{ order: "asc", end: { txId: 2 } }, [0, 1]],
])("lists the history %j as the transactions %j", async (options, txIds) => {
  const store = await open();
  for (const start of [2002, 2006, 2002]) await put(store, { "xt/id": 1 }, { start: year(start) });
  await write(store, (draft) => draft.delete(1, { start: year(2010) }));
  for (const start of [2014, 2200]) await put(store, { "xt/id": 1 }, { start: year(start) });
  expect((await store.at()).history(1, options).map(({ txId }) => txId)).toEqual(txIds);
});
