import { type Edn, fitsNumber, frozenCopy } from "../../edn/index.ts";
import type { Task } from "../../support/task.ts";
import { hashNumber, hashText } from "./hashing.ts";
import { FIRST_INTERNED, isInline, NONE } from "./ids.ts";
import { ValueMap } from "./value-map.ts";

/** How the table holds a value. Anything but a number other than NaN, a valid instant or a string is OTHER. */
export const NUMBER = 0;
export const INSTANT = 1;
export const TEXT = 2;
export const OTHER = 3;

const INITIAL_CAPACITY = 16;
const VALUES_PER_STEP = 65_536;
/** How many values `prefetch` reads at once. They must all stay in the processor's cache until they are used. */
const BATCH_SIZE = 256;
const batchHashes = new Int32Array(BATCH_SIZE);
const batchFound = new Int32Array(BATCH_SIZE);

/** The least power of two above `size`. */
const capacityFor = (size: number): number => Math.max(INITIAL_CAPACITY, 2 ** (32 - Math.clz32(size)));

/**
 * Maps values to ids and back (see ids.ts). A database shares its table with every database derived from it. The table
 * only grows, so an id means the same value in all of them.
 *
 * The value with id i is at position i - FIRST_INTERNED of these arrays:
 *
 *   tags      NUMBER   INSTANT   TEXT     OTHER
 *   numbers   9.5      86400000  NaN      NaN
 *   objects   -        -         "Storm"  :good
 *
 * A table of a million prices or times thus holds no object for each. Numbers, instants and strings are found through
 * `slots`, an open-addressed hash table, which takes a fifth of a `Map`'s memory and has no limit on its size.
 */
export class ValueTable {
  /** Read-only for others. The array is replaced when the table grows, but what it held stays true. */
  tags = new Uint8Array(INITIAL_CAPACITY);
  /** As `tags`. An instant is its milliseconds since 1970. */
  numbers = new Float64Array(INITIAL_CAPACITY);
  private objects: Edn[] = [];
  private hashes = new Int32Array(INITIAL_CAPACITY);
  /**
   * 0 marks a free slot, and at least half are free. In the others, the bits that number the slots hold a position plus
   * one. The bits above are those of the value's hash, so a search passes other values without reading them.
   */
  private slots = new Int32Array(2 * INITIAL_CAPACITY);
  private readonly otherIds = new ValueMap<number>();

  /** `values` are distinct, and none is inline. They get ids in their order. */
  constructor(values: Iterable<Edn> = []) {
    for (const value of values) this.intern(value);
  }

  /** The id that the next new value gets. */
  get nextId(): number {
    return FIRST_INTERNED + this.objects.length;
  }

  decode(id: number): Edn {
    if (id >= 0) return id;
    const position = id - FIRST_INTERNED;
    const tag = this.tags[position];
    if (tag === NUMBER) return this.numbers[position];
    return tag === INSTANT ? new Date(this.numbers[position]) : this.objects[position];
  }

  /** The value's id, or NONE if it has none. */
  find(value: unknown): number {
    if (typeof value === "string") return this.idAt(this.textSlot(value, hashText(value)));
    if (isInline(value)) return value | 0;
    if (typeof value === "bigint" && fitsNumber(value)) return this.find(Number(value));
    const number = typeof value === "number" ? value : value instanceof Date ? value.getTime() : NaN;
    if (Number.isNaN(number)) return this.otherIds.get(value) ?? NONE;
    return this.idAt(this.numberSlot(typeof value === "number" ? NUMBER : INSTANT, number, hashNumber(number)));
  }

  /** Returns the value's id, adding the value if it is new. Only writes call this: reads must not grow the table. */
  intern(value: Edn): number {
    if (typeof value === "string") return this.internHashedText(value, hashText(value), frozenCopy);
    if (typeof value === "number" && !Number.isNaN(value)) return this.internNumber(NUMBER, value);
    if (typeof value === "bigint" && fitsNumber(value)) return this.internNumber(NUMBER, Number(value));
    if (value instanceof Date && !Number.isNaN(value.getTime())) return this.internNumber(INSTANT, value.getTime());
    const known = this.otherIds.get(value);
    if (known !== undefined) return known;
    const own = frozenCopy(value);
    const id = this.append(OTHER, NaN, own);
    this.otherIds.set(own, id);
    return id;
  }

  /** `intern` for a number that is not NaN, or for an instant given as its milliseconds. */
  internNumber(tag: typeof NUMBER | typeof INSTANT, number: number): number {
    return tag === NUMBER && isInline(number) ? number | 0 : this.internHashedNumber(tag, number, hashNumber(number));
  }

  /** `intern` for a string. It is not copied, so a substring keeps the whole string that it was cut from in memory. */
  internText(text: string): number {
    return this.internHashedText(text, hashText(text));
  }

  /** `internNumber` for many. NaN gets NONE. */
  internNumbers(tag: typeof NUMBER | typeof INSTANT, numbers: Float64Array, ids: Int32Array): void {
    for (let from = 0; from < numbers.length; from += BATCH_SIZE) {
      const to = Math.min(from + BATCH_SIZE, numbers.length);
      let count = 0;
      for (let at = from; at < to; at++) {
        const number = numbers[at];
        ids[at] = tag === NUMBER && isInline(number) ? number : NONE;
        if (ids[at] === NONE && !Number.isNaN(number)) batchHashes[count++] = hashNumber(number);
      }
      this.prefetch(count, tag);
      for (let at = from, next = 0; next < count; at++) {
        if (ids[at] === NONE && !Number.isNaN(numbers[at]))
          ids[at] = this.internHashedNumber(tag, numbers[at], batchHashes[next++]);
      }
    }
  }

  /** `internText` for many. */
  internTexts(texts: readonly string[]): Int32Array {
    const ids = new Int32Array(texts.length);
    for (let from = 0; from < texts.length; from += BATCH_SIZE) {
      const count = Math.min(BATCH_SIZE, texts.length - from);
      for (let at = 0; at < count; at++) batchHashes[at] = hashText(texts[from + at]);
      this.prefetch(count, TEXT);
      for (let at = 0; at < count; at++) ids[from + at] = this.internHashedText(texts[from + at], batchHashes[at]);
    }
    return ids;
  }

  /**
   * Makes room for this many more values, so that adding them never has to rebuild the slots in one go. The table can
   * be used during the task's pauses.
   */
  *reserve(count: number): Task {
    const capacity = capacityFor(this.objects.length + count);
    if (capacity <= this.tags.length) return;
    const slots = new Int32Array(2 * capacity);
    for (let from = 0; capacity > this.tags.length; yield) {
      const to = Math.min(from + VALUES_PER_STEP, this.objects.length);
      this.fillSlots(slots, from, to);
      if (to === this.objects.length) return this.grow(slots);
      from = to;
    }
  }

  /** A new table with only these values, which get ids in the order given. No text is hashed or copied again. */
  subset(ids: Int32Array): ValueTable {
    const table = new ValueTable();
    const capacity = capacityFor(ids.length);
    table.tags = new Uint8Array(capacity);
    table.numbers = new Float64Array(capacity);
    table.hashes = new Int32Array(capacity);
    table.objects = new Array<Edn>(ids.length);
    for (let position = 0; position < ids.length; position++) {
      const from = ids[position] - FIRST_INTERNED;
      table.tags[position] = this.tags[from];
      table.numbers[position] = this.numbers[from];
      table.hashes[position] = this.hashes[from];
      table.objects[position] = this.objects[from];
      if (this.tags[from] === OTHER) table.otherIds.set(this.objects[from], FIRST_INTERNED + position);
    }
    table.slots = table.fillSlots(new Int32Array(2 * capacity), 0, ids.length);
    return table;
  }

  private internHashedNumber(tag: number, number: number, hash: number): number {
    const slot = this.numberSlot(tag, number, hash);
    return this.slots[slot] === 0 ? this.appendAt(slot, hash, tag, number, null) : this.idAt(slot);
  }

  private internHashedText(text: string, hash: number, copy?: (text: string) => Edn): number {
    const slot = this.textSlot(text, hash);
    return this.slots[slot] === 0 ? this.appendAt(slot, hash, TEXT, NaN, copy ? copy(text) : text) : this.idAt(slot);
  }

  /**
   * Brings what a search for each hash of the batch will read into the processor's cache. In a large table nearly every
   * such read waits for memory. Within each loop here no read depends on another, so they all wait at once.
   */
  private prefetch(count: number, tag: number): void {
    const { slots, tags, numbers, objects } = this;
    const mask = slots.length - 1;
    for (let at = 0; at < count; at++) batchFound[at] = slots[batchHashes[at] & mask];
    let found = 0;
    for (let at = 0; at < count; at++) {
      const entry = batchFound[at];
      if (entry !== 0 && ((entry ^ batchHashes[at]) & ~mask) === 0) batchFound[found++] = (entry & mask) - 1;
    }
    for (let at = 0; at < found; at++) {
      const position = batchFound[at];
      const object = tag === TEXT ? objects[position] : null;
      batchFound[at] = typeof object === "string" ? object.length : tags[position] + numbers[position];
    }
  }

  private idAt(slot: number): number {
    const { slots } = this;
    return slots[slot] === 0 ? NONE : FIRST_INTERNED + (slots[slot] & (slots.length - 1)) - 1;
  }

  /** The slot that holds the text, or the free one where it would go. */
  private textSlot(text: string, hash: number): number {
    const { slots, objects } = this;
    for (let mask = slots.length - 1, slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0 || (((entry ^ hash) & ~mask) === 0 && objects[(entry & mask) - 1] === text)) return slot;
    }
  }

  private numberSlot(tag: number, number: number, hash: number): number {
    const { slots, numbers, tags } = this;
    for (let mask = slots.length - 1, slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      const position = (entry & mask) - 1;
      if (((entry ^ hash) & ~mask) === 0 && numbers[position] === number && tags[position] === tag) return slot;
    }
  }

  private appendAt(slot: number, hash: number, tag: number, number: number, object: Edn): number {
    this.hashes[this.objects.length] = hash;
    this.slots[slot] = (hash & -this.slots.length) | (this.objects.length + 1);
    return this.append(tag, number, object);
  }

  private append(tag: number, number: number, object: Edn): number {
    const position = this.objects.push(object) - 1;
    this.tags[position] = tag;
    this.numbers[position] = number;
    if (position + 1 === this.tags.length)
      this.grow(this.fillSlots(new Int32Array(2 * this.slots.length), 0, position + 1));
    return FIRST_INTERNED + position;
  }

  /** Takes larger slots, which hold every value, and grows the other arrays to match. */
  private grow(slots: Int32Array<ArrayBuffer>): void {
    const { tags, numbers, hashes } = this;
    (this.tags = new Uint8Array(slots.length / 2)).set(tags);
    (this.numbers = new Float64Array(slots.length / 2)).set(numbers);
    (this.hashes = new Int32Array(slots.length / 2)).set(hashes);
    this.slots = slots;
  }

  private fillSlots(slots: Int32Array<ArrayBuffer>, from: number, to: number): Int32Array<ArrayBuffer> {
    const { tags, hashes } = this;
    for (let position = from; position < to; position++) {
      if (tags[position] === OTHER) continue;
      let slot = hashes[position] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = (hashes[position] & -slots.length) | (position + 1);
    }
    return slots;
  }
}
