import { type Edn, isSet, isVector } from "../../edn/index.ts";
import type { Task } from "../../support/task.ts";
import type { Pairs } from "../indexes/sorted-pairs.ts";
import { NONE } from "../values/ids.ts";
import { INSTANT, NUMBER, type ValueTable } from "../values/table.ts";
import { type ColumnVector, type DictionaryVector, NO_CODE, type NumberVector } from "../values/vector.ts";

const ROWS_PER_STEP = 8192;

/** A dictionary's entries as value ids. An entry is interned when a row first uses it, so unused ones never are. */
interface InternedDictionary {
  /** By code. NONE for an entry that is unused so far, or is a list. */
  readonly ids: Int32Array;
  /** The entries that stand for several values, by code. Each list is ascending and has no repeats. */
  readonly lists: Map<number, number[]>;
}

/** Turns a column into one (entity, value id) pair for each value, in the order of the rows. */
export function* internColumn(table: ValueTable, entities: Int32Array, vector: ColumnVector): Task<Pairs> {
  const cells = new Int32Array(entities.length);
  const size = vector.kind === "dictionary" ? vector.dictionary.length : 0;
  const dictionary: InternedDictionary = { ids: new Int32Array(size).fill(NONE), lists: new Map() };
  for (let from = 0; from < cells.length; from += ROWS_PER_STEP) {
    const to = Math.min(from + ROWS_PER_STEP, cells.length);
    if (vector.kind === "dictionary") internCodes(table, vector, dictionary, cells, from, to);
    else internNumbers(table, vector, cells, from, to);
    yield;
  }
  if (vector.kind === "dictionary" && dictionary.lists.size > 0) {
    return flatten(entities, cells, (row) => dictionary.lists.get(vector.codes[row]));
  }
  return cells.includes(NONE) ? flatten(entities, cells, () => undefined) : { entities, values: cells };
}

function internNumbers(table: ValueTable, vector: NumberVector, cells: Int32Array, from: number, to: number): void {
  const { numbers } = vector;
  const tag = vector.kind === "instant" ? INSTANT : NUMBER;
  for (let row = from; row < to; row++) {
    const number = numbers[row];
    cells[row] = Number.isNaN(number) ? NONE : table.internNumber(tag, number);
  }
}

function internCodes(
  table: ValueTable,
  { codes, dictionary }: DictionaryVector,
  { ids, lists }: InternedDictionary,
  cells: Int32Array,
  from: number,
  to: number,
): void {
  for (let row = from; row < to; row++) {
    const code = codes[row];
    if (code !== NO_CODE && ids[code] === NONE) {
      const entry = dictionary[code];
      if (typeof entry === "string") ids[code] = table.internText(entry);
      else if (!isSet(entry) && !isVector(entry)) ids[code] = table.intern(entry);
      else if (!lists.has(code)) lists.set(code, internList(table, entry));
    }
    cells[row] = code === NO_CODE ? NONE : ids[code];
  }
}

function internList(table: ValueTable, values: Iterable<Edn>): number[] {
  return [...new Set(Array.from(values, (value) => table.intern(value)))].sort((a, b) => a - b);
}

/** Leaves out the rows whose cell is NONE, unless `listAt` gives them several values. */
function flatten(entities: Int32Array, cells: Int32Array, listAt: (row: number) => number[] | undefined): Pairs {
  let size = 0;
  for (let row = 0; row < cells.length; row++) size += cells[row] === NONE ? (listAt(row)?.length ?? 0) : 1;
  const pairs = { entities: new Int32Array(size), values: new Int32Array(size) };
  let at = 0;
  const add = (row: number, value: number): void => {
    pairs.entities[at] = entities[row];
    pairs.values[at++] = value;
  };
  for (let row = 0; row < cells.length; row++) {
    if (cells[row] !== NONE) add(row, cells[row]);
    else listAt(row)?.forEach((value) => add(row, value));
  }
  return pairs;
}
