/** A dense directory is used while it needs at most this many slots for each distinct key. */
const DENSE_SLOTS_PER_KEY = 6;
const GOLDEN_RATIO = 0x9e3779b1;
export const NO_SLOTS = new Int32Array(0);

/**
 * Finds a key's rows among sorted keys in O(1). Each key has a group g, whose rows are starts[g] up to starts[g + 1].
 *
 *   keys     5  5  7        key 5 is group 0: rows 0 and 1
 *                           key 6 is group 1: no rows
 *   starts   0  2  2  3  3  key 7 is group 2: row 2; group 3 is the empty one, for all other keys
 *
 * If the keys are dense, as here, g is the key minus the lowest key. Otherwise the groups are numbered in order, and an
 * open-addressed hash table finds them.
 */
export interface Directory {
  readonly keyCount: number;
  readonly starts: Int32Array;
  readonly lowest: number;
  /** The group after the last, which has no rows. */
  readonly emptyGroup: number;
  /** Group numbers plus one; 0 marks a free slot. NO_SLOTS for a dense directory. */
  readonly slots: Int32Array;
  readonly hashShift: number;
}

/** The attributes of a table share one array of entities, and so one directory. */
const known = new WeakMap<Int32Array, Directory>();

export function directoryOf(keys: Int32Array): Directory {
  let directory = known.get(keys);
  if (!directory) known.set(keys, (directory = newDirectory(keys)));
  return directory;
}

export const firstSlot = (key: number, hashShift: number): number => Math.imul(key, GOLDEN_RATIO) >>> hashShift;

export function countDistinct(sorted: Int32Array): number {
  let count = Math.min(sorted.length, 1);
  for (let row = 1; row < sorted.length; row++) if (sorted[row] !== sorted[row - 1]) count++;
  return count;
}

function newDirectory(keys: Int32Array): Directory {
  const keyCount = countDistinct(keys);
  const lowest = keys.length > 0 ? keys[0] : 0;
  const span = keys.length > 0 ? keys[keys.length - 1] - lowest + 1 : 0;
  const dense = span <= DENSE_SLOTS_PER_KEY * keyCount;
  const emptyGroup = dense ? span : keyCount;
  const starts = new Int32Array(emptyGroup + 2).fill(keys.length, emptyGroup);
  const hashShift = Math.clz32(keyCount * 2);
  const slots = dense ? NO_SLOTS : new Int32Array(2 ** (32 - hashShift));
  const directory = { keyCount, starts, lowest, emptyGroup, slots, hashShift };
  (dense ? fillDense : fillHashed)(keys, directory);
  return directory;
}

function fillDense(keys: Int32Array, { starts, lowest }: Directory): void {
  for (let row = 0, group = 0; row < keys.length; row++) {
    while (group <= keys[row] - lowest) starts[group++] = row;
  }
}

function fillHashed(keys: Int32Array, { starts, slots, hashShift }: Directory): void {
  for (let row = 0, group = 0; row < keys.length; row++) {
    if (row > 0 && keys[row] === keys[row - 1]) continue;
    let slot = firstSlot(keys[row], hashShift);
    while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
    starts[group] = row;
    slots[slot] = ++group;
  }
}
