import { expect, test } from "vitest";
import { compareValues } from "../../../lib/datalog/host.ts";
import { type Db, dbWith, type Edn, emptyDb, kw, printEdn } from "../../../lib/datalog/index.ts";
import type { Cursor } from "../../../lib/datalog/indexes/cursor.ts";
import { Random } from "../../helpers/random.ts";
import { facts } from "./support.ts";

type Pair = [entity: number, value: Edn];

interface Version {
  readonly db: Db;
  readonly pairs: ReadonlyMap<string, Pair>;
}

const byValue = (a: Pair, b: Pair): number => compareValues(a[1], b[1]) || a[0] - b[0];

function seek(cursor: Cursor, key: number): number[] {
  const count = cursor.seek(key);
  return [...cursor.items.subarray(cursor.start, cursor.start + count)];
}

/** Reads one way only, so that versions differ in which of their lazy parts exist. */
function check(random: Random, { db, pairs }: Version, [entity, value]: Pair): void {
  const index = db.index("a");
  if (!index) return;
  const all = [...pairs.values()].sort(byValue);
  const decoded = (rows: { entities: Int32Array; values: Int32Array }): Pair[] =>
    Array.from(rows.entities, (id, row) => [id, db.values.decode(rows.values[row])]);
  const entities = [...new Set(all.map(([id]) => id))].sort((a, b) => a - b);
  expect([index.size, index.entityCount]).toEqual([all.length, entities.length]);
  random.pick([
    () => expect(decoded(index.scan()).sort(byValue)).toEqual(all),
    () => expect([...(db.index("xt/id")?.scan().entities ?? [])]).toEqual(entities),
    () => expect(index.has(entity, db.values.find(value))).toBe(pairs.has(printEdn([entity, value]))),
    () => {
      const found = seek(index.byEntity(), entity).map((id) => db.values.decode(id));
      expect(found.sort(compareValues)).toEqual(all.filter(([id]) => id === entity).map(([, held]) => held));
    },
    () => {
      const holders = all.filter(([, held]) => compareValues(held, value) === 0).map(([id]) => id);
      expect(seek(index.byValue(), db.values.find(value))).toEqual(holders);
    },
    () => {
      const range = { lower: { value: 20, inclusive: false }, upper: { value, inclusive: true } };
      const inside = all.filter(([, held]) => compareValues(held, 20) > 0 && compareValues(held, value) <= 0);
      expect(decoded(index.range(range))).toEqual(inside);
    },
  ])();
}

test.each([1, 2, 3, 4, 5, 6])(
  "every version stays right as writes branch, pile up and are packed (seed %i)",
  (seed) => {
    const random = new Random(seed);
    // Close ids get a dense directory and scattered ones a hashed one.
    const stride = random.pick([1, 70_001]);
    const pair = (): Pair => {
      const n = random.int(0, 60);
      return [random.int(1, 300) * stride, seed % 3 === 0 ? n : random.pick([n, n - 30.5, `s${n}`, kw(`k${n}`)])];
    };
    const versions: Version[] = [{ db: emptyDb({ a: { "db/cardinality": "db.cardinality/many" } }), pairs: new Map() }];
    for (let step = 0; step < 250; step++) {
      const parent = random.chance(0.85) ? versions[versions.length - 1] : random.pick(versions);
      const pairs = new Map(parent.pairs);
      const known = [...pairs.values()];
      const tx = random.some(1, random.chance(0.1) ? 200 : 4, () => {
        const adds = known.length === 0 || random.chance(0.65);
        const chosen = adds ? pair() : random.pick(known);
        if (adds) pairs.set(printEdn(chosen), chosen);
        else pairs.delete(printEdn(chosen));
        return [adds ? "db/add" : "db/retract", chosen[0], "a", chosen[1]] as const;
      });
      const version = { db: dbWith(parent.db, tx), pairs };
      versions.push(version);
      check(random, version, [tx[0][1], tx[0][3]]);
      check(random, random.pick(versions), pair());
    }
  },
);

test.each([1, 2, 3])("a bulk write of new entities can read and change what it has added (seed %i)", (seed) => {
  const random = new Random(seed);
  const schema =
    "{:id {:db/unique :db.unique/identity} :to {:db/valueType :db.type/ref :db/cardinality :db.cardinality/many}}";
  const tx = random.some(1500, 1500, (nth): Edn => {
    const earlier = random.int(1, nth + 1);
    if (nth < 600 || random.chance(0.7))
      return { id: nth, n: nth, to: random.some(0, 3, () => random.int(1, nth + 1)) };
    return random.pick<Edn>([
      { id: earlier, n: -1, to: 1 },
      ["db/retractEntity", earlier],
      ["db/retract", earlier, "to", 1],
    ]);
  });
  const oneByOne = tx.reduce<Db>((db, item) => dbWith(db, [item]), emptyDb(schema));
  const atOnce = dbWith(emptyDb(schema), tx);
  const sizes = (db: Db) => db.indexes.map((index) => [index.name, index.size, index.entityCount]).sort();
  expect(facts(atOnce)).toEqual(facts(oneByOne));
  expect(sizes(atOnce)).toEqual(sizes(oneByOne));
});

test("a probe after a small write leaves a large attribute packed as it was", () => {
  const large = dbWith(
    emptyDb(),
    Array.from({ length: 5000 }, (_, nth) => ({ "db/id": nth + 1, a: nth })),
  );
  const index = dbWith(large, [["db/add", 7, "a", 9000]]).index("a");
  expect(index && [seek(index.byValue(1), 9000), seek(index.byEntity(1), 7)]).toEqual([[7], [9000]]);
  expect(index?.overlay.segment).toBe(large.index("a")?.overlay.segment);
});
