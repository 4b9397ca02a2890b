import transit from "transit-js";
import { Char, type Edn, isRecord, Keyword, kw, List, mapOf, setOf, Sym, sym, Tagged, Uuid } from "../../edn/index.ts";

export function printTransit(value: unknown): string {
  return transit.writer("json").write(toTransit(value));
}

/** transit-js has this option, though its types do not. */
const NO_CACHE: object = { cache: false };

/** Spells out a repeated key each time, so that the text can be joined with others. */
export function printUncachedTransit(value: unknown): string {
  return transit.writer("json", NO_CACHE).write(toTransit(value));
}

function toTransit(value: unknown): unknown {
  if (typeof value === "bigint") return transit.bigInt(String(value));
  if (typeof value !== "object" || value === null || value instanceof Date) return value ?? null;
  if (Array.isArray(value)) return value.map(toTransit);
  if (value instanceof Keyword) return transit.keyword(value.text);
  if (value instanceof Sym) return transit.symbol(value.text);
  if (value instanceof Uuid) return transit.uuid(value.text);
  if (value instanceof Char) return transit.tagged("c", value.text);
  if (value instanceof List) return transit.list(value.items.map(toTransit));
  if (value instanceof Set) return transit.set(Array.from(value, toTransit));
  if (value instanceof Tagged) return transit.tagged(value.tag, toTransit(value.value));
  const entries = isRecord(value)
    ? Object.entries(value).map(([key, item]): [unknown, unknown] => [kw(key), item])
    : [...(value as Map<unknown, unknown>)];
  return transit.map(entries.filter(([, item]) => item !== undefined).flatMap((entry) => entry.map(toTransit)));
}

function integerOf(digits: string): number | bigint {
  required(/^[+-]?\d{1,1000}$/.test(digits), "integer");
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
}

function pairsOf(flat: readonly Edn[]): [Edn, Edn][] {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}

function required<T>(value: T | undefined | false, what: string): T {
  if (value === undefined || value === false) throw new Error(`malformed ${what}`);
  return value;
}

const itemsOf = (value: Edn, what: string): readonly Edn[] => required(Array.isArray(value) && (value as Edn[]), what);

/** Throws a plain `Error` on text that is not Transit. */
export function parseTransit(text: string): Edn {
  const options = {
    handlers: {
      ":": (name: string) => kw(name),
      $: (name: string) => sym(name),
      c: (character: string) => Char.of(character),
      u: (uuid: string) => required(Uuid.parse(uuid), "uuid"),
      n: integerOf,
      f: (decimal: string) => (/^-?\d+$/.test(decimal) ? integerOf(decimal) : Number(decimal)),
      set: (members: Edn) => setOf(itemsOf(members, "set")),
      list: (items: Edn) => new List(itemsOf(items, "list")),
      cmap: (flat: Edn) => mapOf(pairsOf(itemsOf(flat, "map"))),
    },
    defaultHandler: (tag: string, value: Edn) => new Tagged(tag, value),
    mapBuilder: {
      init: (): [Edn, Edn][] => [],
      add: (entries: [Edn, Edn][], key: Edn, value: Edn) => (entries.push([key, value]), entries),
      finalize: (entries: [Edn, Edn][]) => mapOf(entries.map(([key, value]) => [toEdn(key), value])),
    },
  };
  // transit-js would wrap an integer beyond 64 bits round to another number, so long ones are read as big integers.
  return toEdn(transit.reader("json", options).read(text.replace(/(?<!\\)"~i(?=-?\d{19})/g, '"~n')));
}

/** Converts the values for which transit-js takes no custom read handler, such as its 64-bit integers. */
function toEdn(value: unknown): Edn {
  if (typeof value !== "object" || value === null) return required(value, "cache reference") as Edn;
  if (Array.isArray(value)) return value.map(toEdn);
  if (value instanceof Date) return required(!Number.isNaN(value.getTime()) && value, "time");
  if (value instanceof Keyword || value instanceof Sym || value instanceof Char || value instanceof Uuid) return value;
  if (value instanceof List) return new List(value.items.map(toEdn));
  if (value instanceof Set) return new Set(Array.from(value, toEdn));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [toEdn(key), toEdn(item)]));
  if (value instanceof Tagged) return new Tagged(value.tag, toEdn(value.value));
  if (isRecord(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toEdn(item)]));
  if (transit.isInteger(value)) return integerOf((value as { toString(): string }).toString());
  if (transit.isTaggedValue(value)) {
    const { tag, rep } = value as { tag: string; rep: unknown };
    return new Tagged(tag, toEdn(rep));
  }
  throw new Error("a value of a type that EDN lacks");
}
