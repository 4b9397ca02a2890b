// Adds a table's rows to a dataset's. Usually only those rows are written. If the file lacks a column or widens one,
// as 2.5 does a column of integers, the stored rows are merged into the table first, and all are written.

import { type Db, q } from "../../../datalog/index.ts";
import { ednEqual, type EdnRecord, kw } from "../../../edn/index.ts";
import { fileError, Pacer } from "../../../files/index.ts";
import { type Column, numbersItsRows, type TypedTable } from "../../../files/typing/types.ts";
import { allAttributes } from "../attributes.ts";
import { attributeOf, type Dataset } from "../types.ts";
import { type DatasetTransaction, type ImportJob, type RowChanges, writeDataset } from "../write/index.ts";
import { withStoredRows } from "./stored-rows.ts";

/** Refuses a table that would change what the stored rows' key or columns mean. */
export function checkCanAppend(file: string, previous: Dataset, table: TypedTable): void {
  const refuse = (what: string): Error =>
    fileError(file, `appending cannot change ${what}.`, {
      code: "cannot-append",
      hint: "Import a file with all the rows, without the append option.",
    });
  if (table.key !== previous.key) throw refuse(`the key, which is ${previous.key}`);
  for (const before of previous.columns) {
    const { type, declared } = table.columns.find(({ field }) => field === before.field) ?? before;
    const isSameShape =
      declared.reference === before.declared.reference &&
      (declared.list === undefined) === (before.declared.list === undefined);
    const isDeclaredAnew = declared.type !== undefined && declared.type !== before.declared.type;
    const holdsStored = WIDENINGS.some(
      (types) => types.includes(before.type) && types.indexOf(type) >= types.indexOf(before.type),
    );
    if (!isSameShape || (isDeclaredAnew && type !== before.type && !holdsStored))
      throw refuse(`the type of the column ${before.field}`);
  }
}

/** Each type holds the values of those before it. */
const WIDENINGS: readonly (readonly Column["type"][])[] = [
  ["integer", "decimal"],
  ["month", "date", "instant"],
  ["category", "text"],
  ["text", "category"],
];

export async function appendRows(
  draft: DatasetTransaction,
  job: ImportJob & { previous: Dataset },
): Promise<RowChanges> {
  const { previous, dataset } = job;
  const { db } = draft;
  checkCanAppend(dataset.file, previous, job.table);
  const table = numbersItsRows(job.table) ? { ...job.table, firstRowNumber: lastNumber(db, previous) + 1 } : job.table;
  const fields = [...previous.columns, ...table.columns].map(({ field }) => field);
  const order = ({ field }: Column): number => fields.indexOf(field);
  const jobFor = (rows: TypedTable): ImportJob => {
    const columns = rows.columns.filter(({ field }) => field !== dataset.key || !numbersItsRows(dataset));
    return { ...job, dataset: { ...dataset, columns: columns.sort((a, b) => order(a) - order(b)) }, table: rows };
  };

  const shape = (declaration?: EdnRecord): EdnRecord => ({ ...declaration, "db/doc": null });
  const wanted = allAttributes(dataset);
  if ([...allAttributes(previous)].every(([name, declared]) => ednEqual(shape(declared), shape(wanted.get(name))))) {
    return writeDataset(draft, { ...jobFor(table), append: true });
  }
  const whole = await withStoredRows(db, previous, table, new Pacer(job.signal));
  const changes = await writeDataset(draft, jobFor(whole));
  return { ...changes, unchanged: changes.unchanged - (whole.rowCount - table.rowCount) };
}

function lastNumber(db: Db, { name, key }: Dataset): number {
  return q<number | null>("[:find (max ?n) . :in $ ?key :where [_ ?key ?n]]", db, kw(attributeOf(name, key))) ?? 0;
}
