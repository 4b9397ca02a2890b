import { type Edn, fitsNumber, frozenCopy } from "../../edn/index.ts";
import { FIRST_INTERNED, isInline, NONE } from "./ids.ts";
import { ValueMap } from "./value-map.ts";

/**
 * Maps values to ids and back (see ids.ts). A database shares its table with every database derived from it. The table
 * only grows, so an id means the same value in all of them.
 */
export class ValueTable {
  private readonly values: Edn[];
  private readonly ids = new ValueMap<number>();

  /** `values` are distinct, and none is inline. */
  constructor(values: Edn[] = []) {
    this.values = values;
    values.forEach((value, position) => this.ids.set(value, FIRST_INTERNED + position));
  }

  /** The id that the next new value gets. */
  get nextId(): number {
    return FIRST_INTERNED + this.values.length;
  }

  decode(id: number): Edn {
    return id >= 0 ? id : this.values[id - FIRST_INTERNED];
  }

  /** The value's id, or NONE if it has none. */
  find(value: unknown): number {
    if (isInline(value)) return value | 0;
    if (typeof value === "bigint" && fitsNumber(value)) return this.find(Number(value));
    return this.ids.get(value) ?? NONE;
  }

  /**
   * Returns the value's id, adding the value if it is new. Only transactions call this: reads must not grow the table.
   */
  intern(value: Edn): number {
    const known = this.find(value);
    if (known !== NONE) return known;
    const id = this.nextId;
    const own = frozenCopy(value);
    this.ids.set(own, id);
    this.values.push(own);
    return id;
  }
}
