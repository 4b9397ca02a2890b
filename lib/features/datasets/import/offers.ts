// Finds the columns that plainly hold another table's keys: the name points to that table, and so do the values.

import { valueAt } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import { asValueList, entityWith } from "../../../datalog/lookups.ts";
import type { Edn } from "../../../edn/index.ts";
import type { Pacer } from "../../../files/index.ts";
import type { TypedColumn, TypedTable } from "../../../files/typing/types.ts";
import { listDatasets } from "../catalog.ts";
import { attributeOf } from "../types.ts";
import type { PreparedImport } from "./prepare.ts";

export interface ReferenceOffer {
  readonly field: string;
  readonly target: string;
}

interface Target {
  readonly name: string;
  readonly key: string;
  /** How many of the values are its keys. */
  readonly countKeys: (values: ReadonlySet<Edn>) => Promise<number>;
}

const ROWS_SAMPLED = 1000;
const LEAST_SHARE = 0.9;

/** For each import, the references that its columns could be, to the other imports or to what is stored. */
export async function offerReferences(
  imports: readonly PreparedImport[],
  db: Db | undefined,
  pacer: Pacer,
): Promise<ReferenceOffer[][]> {
  const fresh = imports.map(({ dataset: { name, key }, table }): Target => ({
    name,
    key,
    countKeys: (values) => countKeysIn(table, values, pacer),
  }));
  const stored = (name: string, key: string, attribute: string): Target => ({
    name,
    key,
    countKeys: (values) =>
      Promise.resolve([...values].filter((value) => db && entityWith(db, attribute, value) !== undefined).length),
  });
  const datasets = db ? listDatasets(db).map(({ name, key }) => stored(name, key, attributeOf(name, key))) : [];
  const targets = [...fresh, ...datasets, stored("heroes", "name", "name")];

  const offers: ReferenceOffer[][] = [];
  for (const { dataset, table } of imports) {
    const own: ReferenceOffer[] = [];
    for (const column of table.columns.filter(
      ({ field, type }) => field !== table.key && ["integer", "text", "category"].includes(type),
    )) {
      for (const target of targets.filter(
        ({ name, key }) => name !== dataset.name && pointsTo(column.field, name, key),
      )) {
        const values = sampleOf(column, table.rowCount);
        if (values.size === 0 || (await target.countKeys(values)) < values.size * LEAST_SHARE) continue;
        own.push({ field: column.field, target: target.name });
        break;
      }
    }
    offers.push(own);
  }
  return offers;
}

/** `customer`, `customer-id` and `billing-customer-no` all point to `customers`, and `sku` to a table with that key. */
function pointsTo(field: string, table: string, key: string): boolean {
  if (field === key && !["id", "key", "row", "name", "code", "title"].includes(key)) return true;
  const stem = field.replace(/-?(?:id|key|code|no|nr|number|ref|name)s?$/, "");
  const singulars = [table, table.replace(/s$/, ""), table.replace(/es$/, ""), table.replace(/ies$/, "y")];
  return [field, stem].some((name) =>
    singulars.some((one) => `-${name}`.endsWith(`-${one}`) || one.endsWith(`-${name}`)),
  );
}

function sampleOf({ values }: TypedColumn, rowCount: number): Set<Edn> {
  const step = Math.ceil(rowCount / ROWS_SAMPLED);
  const rows = Array.from({ length: Math.ceil(rowCount / step) }, (_, index) => index * step);
  return new Set(rows.flatMap((row) => asValueList(valueAt(values, row))));
}

async function countKeysIn(table: TypedTable, values: ReadonlySet<Edn>, pacer: Pacer): Promise<number> {
  const keys = table.columns.find(({ field }) => field === table.key)?.values;
  let count = 0;
  if (keys) await pacer.each(table.rowCount, (row) => (count += Number(values.has(valueAt(keys, row) ?? null))));
  return count;
}
