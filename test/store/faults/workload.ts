import { datoms, type Db } from "../../../lib/datalog/index.ts";
import type { Draft } from "../../../lib/store/index.ts";

// Numbered transactions whose effects depend only on the number, so that a partly stored one can be detected.

const SCHEMA = `[{:db/ident :row/of :db/valueType :db.type/long :db/cardinality :db.cardinality/one}
  {:db/ident :block/of :db/valueType :db.type/long :db/cardinality :db.cardinality/one}]`;
const BLOCK_ROWS = 40;
const BATCH = 100;

export const secretOf = (serial: number): string => `<secret ${serial}>`;
export const evictsAt = (serial: number): boolean => serial % 5 === 0;
const rowsOf = (serial: number): number => (serial % 7 === 3 ? 3 * BATCH : 2);

export function countIn(db: Db): number {
  return Number([...datoms(db, "eavt", "counter")].at(0)?.v ?? 0);
}

/** The next transaction: a small write or a load, a block, and now and then evictions. Returns its number. */
export async function advance(draft: Draft): Promise<number> {
  const serial = countIn(draft.db) + 1;
  await draft.put({ "xt/id": "counter", count: serial });
  await draft.apply(SCHEMA);
  for (let left = rowsOf(serial); left > 0; left -= BATCH) {
    await draft.apply(Array.from({ length: Math.min(left, BATCH) }, () => ({ "row/of": serial })));
  }
  await (evictsAt(serial) ? draft.evict("spy") : draft.put({ "xt/id": "spy", secret: secretOf(serial) }));
  const numbers = new Float64Array(BLOCK_ROWS).fill(serial);
  const entities = await draft.newEntityIds(BLOCK_ROWS);
  await draft.applyRows({ entities, columns: new Map([["block/of", { kind: "number", numbers }]]) });
  if (evictsAt(serial)) await draft.evict(datoms(draft.db, "avet", "block/of", serial - 1)[0].e);
  return serial;
}

/** The transactions up to the counter that are incomplete, and any past the counter that left data. */
export function brokenIn(db: Db): number[] {
  const count = countIn(db);
  const broken = (attribute: string, expected: (serial: number) => number): number[] => {
    const rows = new Map(Array.from({ length: count }, (_, i) => [i + 1, 0]));
    for (const { v } of datoms(db, "aevt", attribute)) rows.set(Number(v), (rows.get(Number(v)) ?? 0) + 1);
    return [...rows]
      .filter(([serial, found]) => serial > count || found !== expected(serial))
      .map(([serial]) => serial);
  };
  const leftInBlock = (serial: number): number => BLOCK_ROWS - Number(serial < count && evictsAt(serial + 1));
  return [...broken("row/of", rowsOf), ...broken("block/of", leftInBlock)];
}
