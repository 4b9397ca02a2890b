import { FIRST_INTERNED } from "../values/ids.ts";
import { compareValues } from "../values/order.ts";
import { INSTANT, NUMBER, type ValueTable } from "../values/table.ts";
import { type Pairs, type SortedPairs, sortPairs } from "./sorted-pairs.ts";

const SIGN_BIT = 1 << 31;
const double = new Float64Array([1]);
const words = new Int32Array(double.buffer);
/** Which word of a double has its sign and exponent. The other word of 1.0 is zero. */
const HIGH = words[0] === 0 ? 1 : 0;
const LOW = 1 - HIGH;

/** Whether the values are all numbers or all instants, which sort by their bits, with no comparisons. */
export function areNumeric(table: ValueTable, values: Int32Array): boolean {
  const { tags } = table;
  const tagOf = (id: number): number => (id >= 0 ? NUMBER : tags[id - FIRST_INTERNED]);
  const tag = values.length > 0 ? tagOf(values[0]) : NUMBER;
  if (tag !== NUMBER && tag !== INSTANT) return false;
  for (let row = 1; row < values.length; row++) if (tagOf(values[row]) !== tag) return false;
  return true;
}

/** Sorts rows that pass `areNumeric`, by one radix sort for each half of a double. Equal values keep their order. */
export function sortNumeric({ numbers }: ValueTable, { entities, values }: Pairs): Pairs {
  const high = new Int32Array(values.length);
  const low = new Int32Array(values.length);
  let rows: Int32Array = new Int32Array(values.length);
  let previous = -Infinity;
  let isSorted = true;
  for (let row = 0; row < values.length; row++) {
    const number = values[row] >= 0 ? values[row] : numbers[values[row] - FIRST_INTERNED];
    isSorted &&= previous <= number;
    double[0] = previous = number;
    // Among negative doubles, greater bits mean a lesser number, so those are inverted.
    const inverts = words[HIGH] >> 31;
    high[row] = words[HIGH] ^ (inverts & ~SIGN_BIT);
    low[row] = words[LOW] ^ inverts ^ SIGN_BIT;
    rows[row] = row;
  }
  if (isSorted) return { entities, values };
  [, rows] = sortPairs(low, rows);
  [, rows] = sortPairs(inOrder(high, rows), rows);
  return { entities: inOrder(entities, rows), values: inOrder(values, rows) };
}

function inOrder(column: Int32Array, rows: Int32Array): Int32Array {
  const ordered = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) ordered[at] = column[rows[at]];
  return ordered;
}

/**
 * Sorts rows of any values, given by value id. `known` lists ids that are in order already, such as those of the
 * segment before this one; starting from them makes the sort nearly linear.
 */
export function sortByComparing(table: ValueTable, byValue: SortedPairs, known: Int32Array | undefined): Pairs {
  const { keys, items, starts } = byValue;
  const listed = new Uint8Array(starts.length);
  const groups: number[] = [];
  for (const candidates of [known ?? [], keys]) {
    for (const value of candidates) {
      const group = byValue.group(value);
      if (listed[group] === 0 && starts[group] < starts[group + 1]) groups.push(group);
      listed[group] = 1;
    }
  }
  const decoded = groups.map((group) => table.decode(keys[starts[group]]));
  const order = groups.map((_, at) => at).sort((a, b) => compareValues(decoded[a], decoded[b]));
  const entities = new Int32Array(keys.length);
  const values = new Int32Array(keys.length);
  let size = 0;
  for (const at of order) {
    for (let row = starts[groups[at]]; row < starts[groups[at] + 1]; row++, size++) {
      entities[size] = items[row];
      values[size] = keys[row];
    }
  }
  return { entities, values };
}
