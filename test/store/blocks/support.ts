import { brotliDecompressSync } from "node:zlib";
import type { Rows } from "../../../lib/datalog/bulk/index.ts";
import { vectorOf } from "../../../lib/datalog/host.ts";
import type { Edn } from "../../../lib/edn/index.ts";
import type { Store } from "../../../lib/store/index.ts";
import { write } from "../support.ts";

export const TABLE_SCHEMA = `[
  {:db/ident :t/key :db/valueType :db.type/long :db/cardinality :db.cardinality/one :db/unique :db.unique/identity}
  {:db/ident :t/name :db/valueType :db.type/string :db/cardinality :db.cardinality/one}
  {:db/ident :t/price :db/valueType :db.type/double :db/cardinality :db.cardinality/one}
  {:db/ident :t/when :db/valueType :db.type/instant :db/cardinality :db.cardinality/one}
  {:db/ident :t/tags :db/valueType :db.type/string :db/cardinality :db.cardinality/many}
  {:db/ident :t/part :db/valueType :db.type/ref :db/cardinality :db.cardinality/one :db/isComponent true}]`;

export type Cells = Record<string, (Edn | undefined)[]>;

export const rowsOf = (ids: Iterable<number>, cells: Cells): Rows => ({
  entities: Int32Array.from(ids),
  columns: new Map(Object.entries(cells).map(([name, values]) => [name, vectorOf(values)])),
});

export const nameOf = (row: number): string => `<name ${row}>`;

/** Writes a table in one transaction, and returns its rows' ids. */
export async function writeTable(store: Store, count = 100): Promise<number[]> {
  const { value } = await write(store, async (draft) => {
    await draft.apply(TABLE_SCHEMA);
    const ids = [...(await draft.newEntityIds(count))];
    await draft.applyRows(
      rowsOf(ids, { "t/key": ids.map((_, row) => row), "t/name": ids.map((_, row) => nameOf(row)) }),
    );
    return ids;
  });
  return value;
}

/** What the blocks in some stored bytes hold, unpacked. */
export const unpackedBlocks = (stored: string): string =>
  Array.from(stored.matchAll(/#block ([\w+/=]+)/g), ([, base64]) =>
    brotliDecompressSync(Buffer.from(base64, "base64"), { finishFlush: 1 }).toString(),
  ).join();
