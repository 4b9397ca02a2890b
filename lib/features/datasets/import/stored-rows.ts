import { type ColumnVector, NO_CODE, valueAt } from "../../../datalog/host.ts";
import { datoms, type Db } from "../../../datalog/index.ts";
import { type Edn, kw } from "../../../edn/index.ts";
import type { Pacer } from "../../../files/index.ts";
import { vectorKindOf } from "../../../files/typing/read-column.ts";
import { keyText } from "../../../files/typing/reference-columns.ts";
import { type Column, numbersItsRows, type TypedColumn, type TypedTable } from "../../../files/typing/types.ts";
import { targetAttribute } from "../references.ts";
import { attributeOf, type Dataset, positionAttribute } from "../types.ts";

type Values = (Edn | undefined)[];

/**
 * The dataset's rows in their order, updated from the table, and then the table's new rows. A column that the table
 * lacks keeps its stored values.
 */
export async function withStoredRows(db: Db, previous: Dataset, table: TypedTable, pacer: Pacer): Promise<TypedTable> {
  async function byEntity(attribute: string, isList = false): Promise<Map<Edn, Edn>> {
    const values = new Map<Edn, Edn>();
    let count = 0;
    for (const { e, v } of datoms(db, "aevt", kw(attribute))) {
      values.set(e, isList ? [...((values.get(e) ?? []) as Edn[]), v] : v);
      if (++count % 20_000 === 0) await pacer.pause();
    }
    return values;
  }
  const keys = await byEntity(attributeOf(previous.name, previous.key));
  const positions = await byEntity(positionAttribute(previous.name));
  const positionOf = (entity: Edn): number => Number(positions.get(entity) ?? Number.MAX_SAFE_INTEGER);
  const entities = [...keys.keys()].sort((a, b) => positionOf(a) - positionOf(b));
  const storedKeys: Values = entities.map((entity) => keys.get(entity));

  const rowOfKey = new Map<string, number>();
  await pacer.each(storedKeys.length, (row) => rowOfKey.set(keyText(storedKeys[row] ?? ""), row));
  const keyColumn = table.columns.find(({ field }) => field === table.key);
  const keyAt = (row: number): Edn => (keyColumn && valueAt(keyColumn.values, row)) ?? table.firstRowNumber + row;
  const places = new Int32Array(table.rowCount);
  await pacer.each(
    places.length,
    (row) => (places[row] = rowOfKey.get(keyText(keyAt(row))) ?? storedKeys.push(keyAt(row)) - 1),
  );
  const rowCount = storedKeys.length;
  pacer.checkRoom({ cells: rowCount * previous.columns.length });

  async function merged(
    field: string,
    isList: boolean,
    target?: string,
    fresh?: (row: number) => Edn | undefined,
  ): Promise<Values> {
    const stored = await byEntity(attributeOf(previous.name, field), isList);
    const targetKeys = target === undefined ? undefined : await byEntity(targetAttribute(db, target));
    const asKey = (value: Edn): Edn[] => (targetKeys ? [targetKeys.get(value) ?? []].flat() : [value]);
    const values: Values = new Array<undefined>(rowCount).fill(undefined);
    await pacer.each(entities.length, (row) => {
      const value = stored.get(entities[row]);
      if (value !== undefined) values[row] = isList ? (value as Edn[]).flatMap(asKey) : asKey(value)[0];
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

async function vectorFor({ type, declared }: Column, values: Values, pacer: Pacer): Promise<ColumnVector> {
  const kind = declared.list === undefined ? vectorKindOf(type) : undefined;
  if (kind) {
    const numbers = new Float64Array(values.length);
    await pacer.each(values.length, (row) => (numbers[row] = Number(values[row])));
    return { kind, numbers };
  }
  const [codes, dictionary, codeOf] = [
    new Int32Array(values.length).fill(NO_CODE),
    [] as Edn[],
    new Map<Edn, number>(),
  ];
  await pacer.each(values.length, (row) => {
    const value = values[row];
    if (value === undefined) return;
    codes[row] = codeOf.get(value) ?? dictionary.push(value) - 1;
    codeOf.set(value, codes[row]);
  });
  return { kind: "dictionary", codes, dictionary };
}
