import { asItems } from "../../../datalog/query/front-end.ts";
import { Char, type Edn, ednEqual, isMap, isSet, isVector, mapGet, Tagged } from "../../../edn/index.ts";

export { isTruthy, wrongType } from "../../../datalog/query/front-end.ts";

/** A value that exists only while a function runs, such as a closure. It can be passed around, but never stored. */
export class Opaque extends Tagged {
  constructor(description: string) {
    super("object", description);
  }
}

/** What Clojure's `seq` goes through. A map gives its entries, and a string its characters. */
export function itemsOf(value: Edn | undefined): readonly Edn[] {
  return typeof value === "string" ? value.split("").map((unit) => Char.of(unit)) : asItems(value ?? null);
}

/** Clojure's `get`, except that it gives undefined for a missing key. */
export function lookUp(collection: Edn | undefined, key: Edn): Edn | undefined {
  if (isMap(collection)) return mapGet(collection, key);
  if (isSet(collection)) return collection.has(key) ? key : [...collection].find((member) => ednEqual(member, key));
  return isVector(collection) && typeof key === "number" ? collection[key] : undefined;
}

/** Nil is a value, so only undefined calls for the fallback. */
export function orElse(value: Edn | undefined, fallback: Edn = null): Edn {
  return value === undefined ? fallback : value;
}
