// Two stores get the same random writes. One takes bulk writes as blocks; the other, the model, takes them as ordinary
// datoms, and so as documents. No reader may be able to tell them apart.
import { join } from "node:path";
import { expect, it } from "vitest";
import { asValueList, factsOfEntity } from "../../../lib/datalog/lookups.ts";
import { canonicalEdn, type Edn, kw, Tagged } from "../../../lib/edn/index.ts";
import {
  backUpStore,
  type Basis,
  type Draft,
  entityOps,
  idHash,
  type Store,
  verifyStore,
} from "../../../lib/store/index.ts";
import { Random } from "../../helpers/random.ts";
import { SEED, SOAK } from "../faults/scale.ts";
import { all, apply, contents, onBothDatabases, open, origin, sqliteUrl, tempFolder } from "../support.ts";
import { type Cells, rowsOf, TABLE_SCHEMA } from "./support.ts";

const SEEDS = Array.from({ length: SOAK ? 40 : 2 }, (_, run) => SEED + run);
const TRANSACTIONS = 22;
const TICK = 100;

type Step = (draft: Draft, inBulk: boolean) => Promise<unknown>;

async function setCells(draft: Draft, inBulk: boolean, ids: number[], cells: Cells): Promise<void> {
  if (inBulk) return draft.applyRows(rowsOf(ids, cells));
  const data = ids.flatMap((id, row) =>
    Object.entries(cells).flatMap(([name, values]) => {
      const [held, wanted] = [factsOfEntity(draft.db, id)[name], values[row]].map(asValueList);
      const stale = held.filter((value) => !wanted.some((other) => canonicalEdn(other) === canonicalEdn(value)));
      return [
        ...stale.map((value) => [kw("db/retract"), id, kw(name), value]),
        ...wanted.map((value) => [kw("db/add"), id, kw(name), value]),
      ];
    }),
  );
  await draft.apply(data);
}

/** The first step is always a large bulk write, so that every history has a block. */
function randomStep(random: Random, ids: number[], now: number, isFirst: boolean): Step {
  const maybe = (value: Edn) => (random.chance(0.15) ? undefined : value);
  const values: Record<string, () => Edn | undefined> = {
    "t/name": () => maybe(`name ${random.int(0, 30)}`),
    "t/price": () => maybe(random.int(-500, 500) / 4),
    "t/when": () => maybe(new Date(random.int(0, 9) * 1000)),
    "t/tags": () => maybe(random.some(0, 3, () => random.pick(["a", "b", "c"]))),
  };
  const names = Object.keys(values);
  const cellsFor = (rows: number[], some: string[], value = (name: string) => values[name]()): Cells =>
    Object.fromEntries(some.map((name) => [name, rows.map(() => value(name))]));
  const many = random.shuffled(ids).slice(0, isFirst ? 100 : random.int(1, 90));
  const id = random.pick(ids);
  const named = random.chance(0.3) ? new Tagged("xtdb/id", idHash(id)) : id;
  const start = random.chance(0.5) ? now + random.int(-8, 4) * TICK : undefined;
  const range = { start, end: start !== undefined && random.chance(0.5) ? start + 3 * TICK : undefined };
  const [changed, price, part] = [
    cellsFor(many, random.shuffled(names).slice(random.int(0, 3))),
    random.int(0, 9),
    random.pick(ids),
  ];
  const steps: Step[] = [
    (draft, inBulk) => setCells(draft, inBulk, many, changed),
    (draft, inBulk) => setCells(draft, inBulk, many, changed),
    (draft, inBulk) =>
      setCells(
        draft,
        inBulk,
        many,
        cellsFor(many, names, () => undefined),
      ),
    (draft) => draft.apply([{ "db/id": id, "t/price": 1000 + price, "t/part": part }]),
    (draft) => draft.put({ "xt/id": id, "t/price": price, other: ["x", "x"] }, range),
    (draft) => draft.delete(named, range),
    (draft) => draft.evict(named),
  ];
  return isFirst ? steps[0] : random.pick(steps);
}

/** All that a reader can learn at one time. Content hashes are replaced by the documents that they stand for. */
async function viewOf(store: Store, basis: Basis, ids: number[]) {
  const snapshot = await store.at(basis);
  const entities = [];
  for (const id of ids) {
    const history = snapshot.history(new Tagged("xtdb/id", idHash(id)), { order: "asc", withCorrections: true });
    const documents = await store.documents(history.flatMap(({ contentHash }) => contentHash ?? []));
    const versions = history.map((version) => ({ ...version, contentHash: documents.get(version.contentHash ?? "") }));
    entities.push({ id, versions, document: await snapshot.document(id), until: snapshot.validUntil(id) });
  }
  return { datoms: contents(snapshot.db), entities };
}

async function logOf(store: Store) {
  return (await all(store.log())).map(({ ops }) => [...entityOps(ops)].map((op) => `${op.op} ${op.idHash}`).sort());
}

onBothDatabases((newUrl) => {
  it.each(SEEDS)("shows rows in blocks as it shows documents (seed %i)", async (seed) => {
    const random = new Random(seed);
    let clock = 10 * TICK;
    const documentStoreUrl = seed % 2 === 0 ? tempFolder() : undefined;
    const options = { databaseUrl: await newUrl(), documentStoreUrl, now: () => clock };
    const withCheckpoints = { ...options, checkpointUrl: tempFolder() };
    const model = await open(sqliteUrl(), { now: options.now });
    const nodes = [await open(options.databaseUrl, withCheckpoints), await open(options.databaseUrl, options)];
    for (const store of [model, nodes[0]]) await apply(store, TABLE_SCHEMA);
    const ids = Array.from({ length: 160 }, (_, row) => 2_000_000 + row + (row >> 4));

    const compare = async (store: Store, basis: Basis) => {
      await store.sync();
      const some = random.shuffled(ids).slice(0, 8);
      expect(await viewOf(store, basis, some), JSON.stringify(basis)).toEqual(await viewOf(model, basis, some));
    };
    const past = () => ({
      txId: random.int(0, model.latest()?.txId ?? 0),
      validTime: random.int(9, clock / TICK + 5) * TICK,
    });

    for (let count = 0; count < TRANSACTIONS; count++) {
      clock += TICK;
      const steps = random.some(1, 3, (at) => randomStep(random, ids, clock, count + at === 0));
      const writing = { origin, alwaysLog: true, txTime: random.chance(0.2) ? clock - 1 : undefined };
      for (const store of [model, random.pick(nodes)]) {
        await store.write(async (draft) => {
          for (const step of steps) {
            await step(draft, store !== model);
            // Otherwise a change that a later step undoes is logged by a bulk write alone.
            await draft.snapshot();
          }
        }, writing);
      }
      await compare(random.pick(nodes), {});
      await compare(random.pick(nodes), past());
      if (count === TRANSACTIONS - 4) await nodes[0].sync().then(() => nodes[0].checkpoint());
    }

    expect((await all(nodes[0].log())).flatMap(({ ops }) => ops.map(({ op }) => op))).toContain("put-block");
    expect(await logOf(nodes[0])).toEqual(await logOf(model));
    const backup = join(tempFolder(), "backup.db");
    expect((await backUpStore(options, backup)).problems).toEqual([]);
    expect((await verifyStore(options)).problems).toEqual([]);
    const copy = { databaseUrl: `file:${backup}`, now: options.now };
    for (const reopened of [options, withCheckpoints, copy]) {
      const store = await open(reopened.databaseUrl, reopened);
      for (const basis of [{}, past(), past()]) await compare(store, basis);
    }
  });
});
