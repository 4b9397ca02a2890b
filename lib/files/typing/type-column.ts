import type { Edn } from "../../edn/index.ts";
import { unguarded } from "../csv/spreadsheet.ts";
import type { Pacer } from "../pacer.ts";
import { CellKind, listItems } from "../table/text-table.ts";
import { type Cells, cellsOf, itemsOf } from "./cells.ts";
import { chooseParser, type ColumnToType } from "./choose-parser.ts";
import type { NamedColumn } from "./named-columns.ts";
import { isFew } from "./odd-values.ts";
import { readColumn } from "./read-column.ts";
import { referenceParser } from "./reference-columns.ts";
import type { TableHints } from "./table-hints.ts";
import type { Assumption, ColumnParser, Declarations, TypedColumn } from "./types.ts";

export interface ColumnJob extends NamedColumn, Omit<ColumnToType, "cells"> {
  /** For a reference, the keys that it may name. Without them it stays as written. */
  readonly keys?: readonly Edn[];
  /** Our own export joins every list with semicolons, whatever separator its file had. */
  readonly mayBeExport: boolean;
}

const LIST_SEPARATORS = [";", "|", "\n", ","];

/** Types one column. Its odd values, if it has any, are yet to be given a field. */
export async function typeColumn(
  job: ColumnJob,
  lines: Int32Array,
  hints: TableHints,
  pacer: Pacer,
): Promise<TypedColumn> {
  const { field, label, column, keys } = job;
  const whole = await cellsOf(column, lines, pacer);
  const { cells, declared } = await splitLists(whole, job);
  const asWritten: ColumnParser = { type: "reference", read: (index) => cells.texts[index] };
  const reference =
    declared.reference === undefined ? undefined : keys ? await referenceParser(cells, keys) : asWritten;
  const parser = reference ?? (await chooseParser({ ...job, cells, declared }, hints));
  const { type, unit, question } = parser;

  const assumptions: Assumption[] = [...(job.assumption ? [job.assumption] : []), ...(parser.assumptions ?? [])];
  if (cells.hadRepeats) {
    assumptions.push({ line: whole.lines[0], reason: "An item that a list has twice is kept once." });
  }
  return {
    ...{ field, label: label || field, declared, type, unit, assumptions },
    holdsYears:
      (type === "integer" && unit === undefined && !question && (await areYears(field, cells, parser))) || undefined,
    question: question && { field, ...question },
    ...(await readColumn(cells, parser, lines)),
  };
}

/** A list column's items, with the separator that it turned out to have. Any other column is returned as it is. */
async function splitLists(
  cells: Cells,
  { declared, mayBeExport }: ColumnJob,
): Promise<{ cells: Cells; declared: Declarations }> {
  if (cells.kinds & CellKind.list) {
    return { cells: await itemsOf(cells, listItems), declared: { ...declared, list: declared.list || ";" } };
  }
  if (declared.list === undefined) return { cells, declared };
  const firstUsed = async (separators: readonly string[]): Promise<string> => {
    for (const separator of separators) {
      if (await cells.pacer.some(cells.texts, (text) => text.includes(separator))) return separator;
    }
    return separators[0];
  };
  const list = declared.list || (await firstUsed(LIST_SEPARATORS));
  const used = mayBeExport ? await firstUsed([list, "; "]) : list;
  return { cells: await itemsOf(cells, (text) => unguarded(text).split(used)), declared: { ...declared, list } };
}

/**
 * Whether an integer column holds calendar years. Its name must end in `year`, and nearly all its values must be from
 * 1000 to 2999: `Visits this year` is an amount.
 */
async function areYears(field: string, { counts, pacer }: Cells, { read }: ColumnParser): Promise<boolean> {
  if (!/(^|(?<!(^|-)per)-)year$/.test(field)) return false;
  let [all, others] = [0, 0];
  await pacer.each(counts.length, (index) => {
    const year = read(index, 0);
    if (typeof year !== "number") return;
    all += counts[index];
    if (year < 1000 || year >= 3000) others += counts[index];
  });
  return isFew(others, all);
}
