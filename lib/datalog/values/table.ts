import {
  type Edn,
  fitsNumber,
  isMap,
  isSet,
  isVector,
  List,
  mapEntries,
  mapOf,
  setOf,
  Tagged,
} from "../../edn/index.ts";
import { FIRST_INTERNED, isInline, NONE } from "./ids.ts";
import { ValueMap } from "./value-map.ts";

/**
 * The values of a database and of all that descend from it, by id (see ids.ts).
 * It only grows, so an id means the same in every one of them.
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

  /** For writers only: a read must not make the table grow. */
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

/** A copy that the caller's later changes to `value` do not reach. */
function frozenCopy(value: Edn): Edn {
  // A string cut from a larger one, such as a request's body, would keep all of that alive.
  if (typeof value === "string") return JSON.parse(JSON.stringify(value)) as string;
  if (typeof value === "bigint") return fitsNumber(value) ? Number(value) : value;
  if (typeof value !== "object") return value ?? null;
  if (value instanceof Date) return new Date(value);
  if (isVector(value)) return Object.freeze(Array.from(value, frozenCopy));
  if (value instanceof List) return new List(Object.freeze(value.items.map(frozenCopy)));
  if (value instanceof Tagged) return new Tagged(value.tag, frozenCopy(value.value));
  if (isSet(value)) return setOf(Array.from(value, frozenCopy));
  if (!isMap(value)) return value;
  const entries = mapEntries(value).filter(([, item]) => item !== undefined);
  return Object.freeze(mapOf(entries.map(([key, item]) => [frozenCopy(key), frozenCopy(item)])));
}
