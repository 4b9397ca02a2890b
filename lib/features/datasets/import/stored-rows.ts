import { range } from "d3-array";
import { type AttributeIndex, type ColumnVector, NO_CODE, NONE, valueAt } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import type { Edn } from "../../../edn/index.ts";
import type { Pacer } from "../../../files/index.ts";
import { vectorKindOf } from "../../../files/typing/read-column.ts";
import { keyText } from "../../../files/typing/reference-columns.ts";
import { type Column, numbersItsRows, type TypedColumn, type TypedTable } from "../../../files/typing/types.ts";
import { targetAttribute } from "../references.ts";
import { attributeOf, type Dataset, positionAttribute } from "../types.ts";
import { rowEntities } from "../write/index.ts";

type Values = (Edn | undefined)[];

/**
 * The dataset's rows in their order, updated from the table, and then the table's new rows. A column that the table
 * lacks keeps its stored values.
 */
export async function withStoredRows(db: Db, previous: Dataset, table: TypedTable, pacer: Pacer): Promise<TypedTable> {
  const entities = await rowsInOrder(db, previous, pacer);
  const keyIndex = db.index(attributeOf(previous.name, previous.key));
  const storedKeys: Values = [];
  await pacer.each(entities.length, (row) => storedKeys.push(valueOf(db, keyIndex, entities[row])));
  const places = await placeRows(table, storedKeys, pacer);
  const rowCount = storedKeys.length;
  pacer.checkRoom({ cells: rowCount * previous.columns.length });

  async function merged(
    field: string,
    isList: boolean,
    target?: string,
    fresh?: (row: number) => Edn | undefined,
  ): Promise<Values> {
    const index = db.index(attributeOf(previous.name, field));
    const targetKeys = target === undefined ? undefined : db.index(targetAttribute(db, target));
    const cellOf = (id: number): Edn | undefined =>
      id === NONE ? undefined : target === undefined ? db.values.decode(id) : valueOf(db, targetKeys, id);
    const listOf = (ids: readonly number[]): Edn[] | undefined =>
      ids.length === 0 ? undefined : ids.map(cellOf).filter((cell) => cell !== undefined);
    const values: Values = new Array<undefined>(rowCount).fill(undefined);
    await pacer.each(index ? entities.length : 0, (row) => {
      const entity = entities[row];
      values[row] = isList ? listOf(index?.valuesOf(entity) ?? []) : cellOf(index?.firstValue(entity) ?? NONE);
    });
    if (fresh) await pacer.each(places.length, (row) => (values[places[row]] = fresh(row)));
    return values;
  }

  const blank = { odd: [], oddCount: 0, assumptions: [] };
  // The stored numbers may have gaps, so the table spells them out in a column.
  const numbers: Column[] = numbersItsRows(table)
    ? [{ field: table.key, label: table.key, type: "integer", declared: {} }]
    : [];
  const missing = previous.columns.filter(({ field }) => !table.columns.some((column) => column.field === field));
  const columns: TypedColumn[] = [];
  for (const column of [...numbers, ...table.columns, ...missing.filter(({ field }) => field !== table.key)]) {
    const { field, oddField, declared } = column;
    const own = table.columns.find((one) => one.field === field);
    const isList = declared.list !== undefined;
    const values =
      field === table.key
        ? storedKeys
        : await merged(field, isList, declared.reference, own && ((row) => valueAt(own.values, row)));
    const odd = oddField ? await merged(oddField, isList, undefined, own && ((row) => own.oddValues.get(row))) : [];
    const oddValues = new Map<number, Edn>();
    odd.forEach((value, row) => value !== undefined && oddValues.set(row, value));
    columns.push({ ...blank, ...column, values: await vectorFor(column, values, pacer), oddValues });
  }
  return { ...table, columns, rowCount, firstRowNumber: 1 };
}

function valueOf(db: Db, index: AttributeIndex | undefined, entity: number): Edn | undefined {
  const id = index?.firstValue(entity) ?? NONE;
  return id === NONE ? undefined : db.values.decode(id);
}

/** The value ids of the dataset's rows, by position. A row without one comes last. */
async function rowsInOrder(db: Db, dataset: Dataset, pacer: Pacer): Promise<number[]> {
  const entities = rowEntities(db, dataset);
  const index = db.index(positionAttribute(dataset.name));
  const positions = new Float64Array(entities.length);
  await pacer.each(entities.length, (row) => {
    positions[row] = Number(valueOf(db, index, entities[row]) ?? Number.MAX_SAFE_INTEGER);
  });
  return range(entities.length)
    .sort((a, b) => positions[a] - positions[b])
    .map((row) => entities[row]);
}

/** For each of the table's rows, the position of its key in `keys`. A key that is new is added to them. */
async function placeRows(table: TypedTable, keys: Values, pacer: Pacer): Promise<Int32Array> {
  const keyColumn = table.columns.find(({ field }) => field === table.key);
  const keyAt = (row: number): Edn => (keyColumn && valueAt(keyColumn.values, row)) ?? table.firstRowNumber + row;
  const rowOfKey = new Map<string, number>();
  await pacer.each(table.rowCount, (row) => rowOfKey.set(keyText(keyAt(row)), row));
  const places = new Int32Array(table.rowCount).fill(-1);
  await pacer.each(keys.length, (place) => {
    const row = rowOfKey.get(keyText(keys[place] ?? ""));
    if (row !== undefined) places[row] = place;
  });
  await pacer.each(places.length, (row) => places[row] < 0 && (places[row] = keys.push(keyAt(row)) - 1));
  return places;
}

async function vectorFor({ type, declared }: Column, values: Values, pacer: Pacer): Promise<ColumnVector> {
  const kind = declared.list === undefined ? vectorKindOf(type) : undefined;
  if (kind) {
    const numbers = new Float64Array(values.length);
    await pacer.each(values.length, (row) => (numbers[row] = Number(values[row])));
    return { kind, numbers };
  }
  const [codes, dictionary]: [Int32Array, Edn[]] = [new Int32Array(values.length), []];
  await pacer.each(values.length, (row) => {
    const value = values[row];
    codes[row] = value === undefined ? NO_CODE : dictionary.push(value) - 1;
  });
  return { kind: "dictionary", codes, dictionary };
}
