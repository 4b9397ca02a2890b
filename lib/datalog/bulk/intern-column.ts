import { type Edn, isSet, isVector } from "../../edn/index.ts";
import type { Task } from "../../support/task.ts";
import type { Pairs } from "../indexes/sorted-pairs.ts";
import { NONE } from "../values/ids.ts";
import { INSTANT, NUMBER, type ValueTable } from "../values/table.ts";
import { type ColumnVector, NO_CODE } from "../values/vector.ts";

const ROWS_PER_STEP = 8192;
/** Stands for a text's id until the step's texts are interned together. */
const PENDING = 0;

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
    yield* table.reserve(to - from);
    const ids = cells.subarray(from, to);
    if (vector.kind === "dictionary")
      internCodes(table, vector.dictionary, dictionary, vector.codes.subarray(from, to), ids);
    else table.internNumbers(vector.kind === "instant" ? INSTANT : NUMBER, vector.numbers.subarray(from, to), ids);
    yield;
  }
  if (vector.kind === "dictionary" && dictionary.lists.size > 0) {
    return flatten(entities, cells, (row) => dictionary.lists.get(vector.codes[row]));
  }
  return cells.includes(NONE) ? flatten(entities, cells, () => undefined) : { entities, values: cells };
}

function internCodes(
  table: ValueTable,
  entries: readonly Edn[],
  { ids, lists }: InternedDictionary,
  codes: Int32Array,
  cells: Int32Array,
): void {
  const [texts, textCodes]: [string[], number[]] = [[], []];
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code === NO_CODE || ids[code] !== NONE) continue;
    const entry = entries[code];
    if (typeof entry === "string") {
      ids[code] = PENDING;
      texts.push(entry);
      textCodes.push(code);
    } else if (!isSet(entry) && !isVector(entry)) ids[code] = table.intern(entry);
    else if (!lists.has(code)) lists.set(code, internList(table, entry));
  }
  const textIds = table.internTexts(texts);
  for (let at = 0; at < textIds.length; at++) ids[textCodes[at]] = textIds[at];
  for (let row = 0; row < codes.length; row++) cells[row] = codes[row] === NO_CODE ? NONE : ids[codes[row]];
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
