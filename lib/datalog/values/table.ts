import { type Edn, fitsNumber, frozenCopy } from "../../edn/index.ts";
import { hashNumber, hashText } from "./hashing.ts";
import { FIRST_INTERNED, isInline, NONE } from "./ids.ts";
import { ValueMap } from "./value-map.ts";

/** How the table holds a value. Anything but a number other than NaN, a valid instant or a string is OTHER. */
export const NUMBER = 0;
export const INSTANT = 1;
export const TEXT = 2;
export const OTHER = 3;

const INITIAL_CAPACITY = 16;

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
  /** Positions plus one; 0 marks a free slot. At least half are free. */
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
    if (typeof value === "string") return this.internText(value, frozenCopy);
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
    if (tag === NUMBER && isInline(number)) return number | 0;
    const hash = hashNumber(number);
    const slot = this.numberSlot(tag, number, hash);
    return this.slots[slot] === 0 ? this.appendAt(slot, hash, tag, number, null) : this.idAt(slot);
  }

  /** `intern` for a string. Without `copy`, a substring keeps the whole string that it was cut from in memory. */
  internText(text: string, copy?: (text: string) => Edn): number {
    const hash = hashText(text);
    const slot = this.textSlot(text, hash);
    return this.slots[slot] === 0 ? this.appendAt(slot, hash, TEXT, NaN, copy ? copy(text) : text) : this.idAt(slot);
  }

  /** Makes room for this many more values at once, which is cheaper than growing again and again. */
  reserve(count: number): void {
    const capacity = capacityFor(this.objects.length + count);
    if (capacity > this.tags.length) this.grow(capacity);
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
    table.fillSlots();
    return table;
  }

  private idAt(slot: number): number {
    return this.slots[slot] === 0 ? NONE : FIRST_INTERNED + this.slots[slot] - 1;
  }

  /** The slot that holds the text, or the free one where it would go. */
  private textSlot(text: string, hash: number): number {
    const { slots, hashes, objects } = this;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const position = slots[slot] - 1;
      if (position < 0 || (hashes[position] === hash && objects[position] === text)) return slot;
    }
  }

  private numberSlot(tag: number, number: number, hash: number): number {
    const { slots, numbers, tags } = this;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const position = slots[slot] - 1;
      if (position < 0 || (numbers[position] === number && tags[position] === tag)) return slot;
    }
  }

  private appendAt(slot: number, hash: number, tag: number, number: number, object: Edn): number {
    this.hashes[this.objects.length] = hash;
    this.slots[slot] = this.objects.length + 1;
    return this.append(tag, number, object);
  }

  private append(tag: number, number: number, object: Edn): number {
    const position = this.objects.push(object) - 1;
    this.tags[position] = tag;
    this.numbers[position] = number;
    if (this.objects.length === this.tags.length) this.grow(2 * this.tags.length);
    return FIRST_INTERNED + position;
  }

  private grow(capacity: number): void {
    const { tags, numbers, hashes } = this;
    (this.tags = new Uint8Array(capacity)).set(tags);
    (this.numbers = new Float64Array(capacity)).set(numbers);
    (this.hashes = new Int32Array(capacity)).set(hashes);
    this.fillSlots();
  }

  private fillSlots(): void {
    const { tags, hashes } = this;
    const slots = (this.slots = new Int32Array(2 * tags.length));
    for (let position = 0, size = this.objects.length; position < size; position++) {
      if (tags[position] === OTHER) continue;
      let slot = hashes[position] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = position + 1;
    }
  }
}
