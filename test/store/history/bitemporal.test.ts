import { expect, it } from "vitest";
import { datoms } from "../../../lib/datalog/index.ts";
import type { Draft, Snapshot } from "../../../lib/store/index.ts";
import { Model } from "../model.ts";
import { Random } from "../../helpers/random.ts";
import { contents, open, origin, sqliteUrl, tempFolder } from "../support.ts";

const IDS = ["a", "b", "c", "d"];
const TRANSACTIONS = 40;
const STEP = 1000;

const documentOf = (id: string, value: number) => ({ "xt/id": id, value, order: [2, value, 2] });

async function expectSame(snapshot: Snapshot, model: Model, validTime: number, txId: number): Promise<void> {
  const rows: unknown[] = [];
  for (const id of IDS) {
    const value = model.read(id, validTime, txId)?.value ?? null;
    if (value !== null) rows.push([id, value]);
    expect(await snapshot.document(id)).toEqual(value === null ? undefined : documentOf(id, value));
    const history = snapshot.history(id, { order: "asc", withCorrections: true });
    expect(history.map((entry) => [entry.validTime, entry.txId, entry.contentHash === null])).toEqual(
      model.history(id, validTime, txId).map((fact) => [fact.validTime, fact.txId, fact.value === null]),
    );
    const differs = (time: number) => time > validTime && (model.read(id, time, txId)?.value ?? null) !== value;
    const next = model.history(id, Infinity, txId).find((fact) => differs(fact.validTime));
    expect(snapshot.validUntil(id)).toBe(next?.validTime);
  }
  expect(Array.from(datoms(snapshot.db, "aevt", "value"), ({ e, v }) => [e, v]).sort()).toEqual(rows);
}

it.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "agrees with a plain model through restarts and checkpoints (seed %i)",
  async (seed) => {
    const random = new Random(seed);
    let clock = 10 * STEP;
    const [url, options] = [sqliteUrl(), { now: () => clock, checkpointUrl: seed % 2 ? tempFolder() : undefined }];
    let store = await open(url, options);
    const follower = await open(url, { now: () => clock });
    let model = new Model();
    const anyTime = () => random.int(0, 11) * 5 * STEP;
    const maybeTime = () => (random.chance(2 / 3) ? anyTime() : undefined);
    /** Answers given earlier, which nothing but an eviction may change. */
    let given: { txId: number; validTime: number; answer: string[] }[] = [];

    /** Takes one random step in both. False if it aborts the transaction. */
    async function step(draft: Draft, next: Model): Promise<boolean> {
      const [id, kind, start, end] = [random.pick(IDS), random.int(0, 29), maybeTime(), maybeTime()];
      const value = kind < 20 ? random.int(0, 2) : null;
      const { txId, txTime } = draft.tx;
      if (kind < 26) {
        await (value === null ? draft.delete(id, { start, end }) : draft.put(documentOf(id, value), { start, end }));
        next.write(id, value, txId, start ?? txTime, end);
      } else if (kind < 29) {
        const actual = next.read(id, start ?? txTime)?.value ?? null;
        const expected = random.chance(1 / 2) ? actual : 0;
        expect(await draft.match(id, expected === null ? null : documentOf(id, expected), start)).toBe(
          expected === actual,
        );
        return expected === actual;
      } else {
        await draft.evict(id);
        next.evict(id);
        given = [];
      }
      const validTime = maybeTime();
      if (random.chance(1 / 4)) await expectSame(await draft.snapshot(validTime), next, validTime ?? txTime, txId);
      return true;
    }

    for (let txId = 0; txId < TRANSACTIONS; txId++) {
      clock += STEP;
      const next = model.copy();
      const { committed, value: passed } = await store.write(
        async (draft) => {
          for (let steps = random.int(1, 4); steps > 0; steps--) if (!(await step(draft, next))) return false;
          return true;
        },
        { origin, alwaysLog: true },
      );
      expect(committed).toBe(passed);
      if (committed) model = next;
      clock += random.int(0, 1) * STEP;
      if (random.chance(1 / 6)) await store.checkpoint();
      if (random.chance(1 / 8)) store = await store.close().then(() => open(url, options));

      const [pastTx, validTime] = [random.int(0, txId), anyTime() + random.int(-1, 1)];
      const node = random.chance(2 / 3) ? store : await follower.sync().then(() => follower);
      await expectSame(await node.at({ validTime: clock }), model, clock, txId);
      const past = await node.at({ txId: pastTx, validTime });
      await expectSame(past, model, validTime, pastTx);
      given.push({ txId: pastTx, validTime, answer: contents(past.db) });
      given.push({ txId, validTime: clock, answer: contents((await node.at()).db) });
    }
    const restarted = await open(url, options);
    for (const { answer, ...basis } of given) expect(contents((await restarted.at(basis)).db)).toEqual(answer);
  },
);
