// Gives the columns of a file their fields, before they are typed. Mostly one column is one field, but a column's
// flags get a field of their own, and the fields that our own export added are folded back.

import { NO_CODE } from "../../datalog/host.ts";
import { splitAmount, splitFlag } from "../cells/amounts.ts";
import { looksNumeric } from "../cells/numbers.ts";
import type { Pacer } from "../pacer.ts";
import { ColumnsBuilder } from "../table/columns.ts";
import { CellKind, textAt, type TextColumn, type TextTable } from "../table/text-table.ts";
import { cellsOf, rewritten } from "./cells.ts";
import { LABEL_NAME } from "./column-names.ts";
import { claimField, fieldNames } from "./field-names.ts";
import { mostlyFit } from "./odd-values.ts";
import { type Assumption, numbersItsRows, type TableSchema } from "./types.ts";

export interface NamedColumn {
  readonly field: string;
  /** The header as written. It may be blank. */
  readonly label: string;
  readonly column: TextColumn;
  readonly assumption?: Assumption;
}

/** The columns that have a name or a value. */
export function nameColumns({ header, columns }: TextTable): NamedColumn[] {
  return fieldNames(header)
    .map((field, index) => ({ field, label: header[index], column: columns[index] }))
    .filter(({ label, column }) => label !== "" || column.texts.length > 0);
}

/** Whether the file is the dataset's own export: its headers are the dataset's fields, letter for letter. */
export function isExportOf(previous: TableSchema, named: readonly NamedColumn[]): boolean {
  const fields = new Set([previous.key, ...previous.columns.flatMap(({ field, oddField }) => [field, oddField])]);
  return named.every(({ label }) => fields.has(label));
}

/** Puts the cells of `price-as-written` back into `price`. */
export async function withoutOddFields(
  named: readonly NamedColumn[],
  previous: TableSchema,
  lines: Int32Array,
  pacer: Pacer,
): Promise<NamedColumn[]> {
  const byField = new Map(named.map((column) => [column.field, column]));
  for (const { field, oddField = "", declared } of previous.columns) {
    const [main, odd] = [byField.get(field), byField.get(oddField)];
    if (!main || !odd) continue;
    const hasBoth = (row: number): boolean => main.column.codes[row] !== NO_CODE && odd.column.codes[row] !== NO_CODE;
    if (declared.list === undefined && (await pacer.find(lines.length, hasBoth)) >= 0) continue;
    const builder = new ColumnsBuilder(pacer);
    builder.addColumn();
    await pacer.each(lines.length, (row) => {
      const text = [textAt(main.column, row), textAt(odd.column, row)].filter(Boolean).join("; ");
      builder.set(builder.addRow(lines[row]), 0, text, main.column.kinds | odd.column.kinds);
    });
    byField.set(field, { ...main, column: builder.finish().columns[0] });
    byField.delete(oddField);
  }
  return [...byField.values()];
}

/** Whether a column is the row number that the dataset added, and still counts 1, 2, 3. */
export async function isRowNumber(
  { field, column }: NamedColumn,
  previous: TableSchema,
  pacer: Pacer,
): Promise<boolean> {
  if (field !== previous.key || !numbersItsRows(previous)) return false;
  return (await pacer.find(column.codes.length, (row) => textAt(column, row) !== String(row + 1))) < 0;
}

/**
 * Splits `9.0 p` into a number and its flag, if the column is numbers but for its flags. Undefined if it is not.
 * `5 s` and `7 s` have a unit, and house `12 b` is no number.
 */
export async function splitFlags(
  { field, label, column }: NamedColumn,
  lines: Int32Array,
  taken: Set<string>,
  pacer: Pacer,
): Promise<NamedColumn[] | undefined> {
  const { texts } = column;
  if (LABEL_NAME.test(field) || !texts.slice(0, 100).some((text) => looksNumeric(text) || splitFlag(text)))
    return undefined;
  const first = await pacer.find(
    texts.length,
    (index) => !/\d$/.test(texts[index]) && splitFlag(texts[index]) !== undefined,
  );
  if (first < 0) return undefined;
  const cells = await cellsOf(column, lines, pacer);
  const areMeasures = await mostlyFit(cells, (text) => splitAmount(text).unit !== undefined);
  if (areMeasures || !(await mostlyFit(cells, (text) => looksNumeric(text) || splitFlag(text) !== undefined)))
    return undefined;

  const flagField = claimField(flagFieldOf(field), taken);
  const reason = `A mark after a number is read as a flag, and is kept in ${flagField}.`;
  const numbers = await rewritten(column, (text) => splitFlag(text)?.figure ?? text, pacer);
  const flags = await rewritten(column, (text) => splitFlag(text)?.flag ?? "", pacer);
  return [
    { field, label, column: numbers, assumption: { line: cells.lines[first], reason } },
    { field: flagField, label: `${label || field}, flag`, column: { ...flags, kinds: CellKind.text } },
  ];
}

export const flagFieldOf = (field: string): string => `${field}-flag`;
