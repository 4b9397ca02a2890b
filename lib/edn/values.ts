/**
 * An EDN value in JavaScript. A vector is an array, a set is a `Set` and an instant is a `Date`. A map whose keys are
 * all keywords is a plain object, keyed without the colon; any other map is a `Map`.
 * @example const hero: Edn = { name: "Storm", powers: new Set([kw("flight")]) }
 */
export type Edn =
  | null
  | boolean
  | number
  | bigint
  | string
  | Keyword
  | Sym
  | Char
  | Uuid
  | Date
  | Tagged
  | List
  | readonly Edn[]
  | ReadonlySet<Edn>
  | ReadonlyMap<Edn, Edn>
  | EdnRecord;

/**
 * A map whose keys are all keywords, written without the colon.
 * @example const hero: EdnRecord = { name: "Storm", "team/name": "X-Men" }
 */
export interface EdnRecord {
  readonly [keyword: string]: Edn;
}

/**
 * Wraps `create` so that equal texts give the same object, which `===` can then compare. The objects are held weakly,
 * because users supply the texts and the table must not grow without end.
 */
function interning<T extends object>(create: (text: string) => T): (text: string) => T {
  const table = new Map<string, WeakRef<T>>();
  const collected = new FinalizationRegistry<string>((text) => {
    if (!table.get(text)?.deref()) table.delete(text);
  });
  return (text) => {
    const known = table.get(text)?.deref();
    if (known) return known;
    const made = create(text);
    table.set(text, new WeakRef(made));
    collected.register(made, text);
    return made;
  };
}

/** A value that has one shared object for each text, so that `===` compares it. */
export abstract class Interned {
  /** For a keyword or symbol, namespace and name together, such as `db/id`. */
  readonly text: string;

  protected constructor(text: string) {
    this.text = text;
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

abstract class Named extends Interned {
  get namespace(): string | undefined {
    const slash = this.text.indexOf("/");
    return slash > 0 ? this.text.slice(0, slash) : undefined;
  }

  get name(): string {
    const slash = this.text.indexOf("/");
    return slash > 0 ? this.text.slice(slash + 1) : this.text;
  }
}

/**
 * A keyword, such as `:race/human`. Make one with `kw`.
 * @example kw("race/human").namespace // => "race"
 */
export class Keyword extends Named {
  declare private readonly keywordBrand: never;
  /** @internal */
  static readonly of: (text: string) => Keyword = interning((text) => new Keyword(text));

  override toString(): string {
    return `:${this.text}`;
  }
}

/**
 * A symbol, such as `?e` or `inc`. Make one with `sym`.
 * @example parseEdn("?e") instanceof Sym // => true
 */
export class Sym extends Named {
  declare private readonly symbolBrand: never;
  /** @internal */
  static readonly of: (text: string) => Sym = interning((text) => new Sym(text));
}

/**
 * A character, such as `\a`.
 * @example (parseEdn("\\a") as Char).text // => "a"
 */
export class Char extends Interned {
  declare private readonly charBrand: never;
  /** @internal */
  static readonly of: (text: string) => Char = interning((text) => new Char(text));
}

const UUID_TEXT = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/**
 * A UUID, held as lower-case text.
 * @example Uuid.parse("F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6")?.text // => "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"
 */
export class Uuid extends Interned {
  declare private readonly uuidBrand: never;
  private static readonly intern = interning((text) => new Uuid(text));

  /** Undefined unless `text` has the usual 8-4-4-4-12 form. */
  static parse(text: string): Uuid | undefined {
    return UUID_TEXT.test(text) ? Uuid.intern(text.toLowerCase()) : undefined;
  }
}

/**
 * A sequence in parentheses. It equals the vector of the same items, but prints differently.
 * @example printEdn(new List([1, 2])) // => "(1 2)"
 */
export class List {
  declare private readonly listBrand: never;
  readonly items: readonly Edn[];

  constructor(items: readonly Edn[]) {
    this.items = items;
  }

  toJSON(): readonly Edn[] {
    return this.items;
  }
}

/**
 * A `#tag value` with a tag that the reader does not know.
 * @example printEdn(new Tagged("point", [1, 2])) // => "#point [1 2]"
 */
export class Tagged {
  declare private readonly taggedBrand: never;
  readonly tag: string;
  readonly value: Edn;

  constructor(tag: string, value: Edn) {
    this.tag = tag;
    this.value = value;
  }
}

/**
 * Returns the keyword with this text, which is given without its colon.
 * @example printEdn(kw("db/id")) // => ":db/id"
 */
export const kw: (text: string) => Keyword = Keyword.of;
/**
 * Returns the symbol with this text.
 * @example printEdn([sym("?e"), "?e"]) // => '[?e "?e"]'
 */
export const sym: (text: string) => Sym = Sym.of;
export const list = (...items: Edn[]): List => new List(items);

/** Whether a `number` holds the integer exactly. If so, the bigint and the number count as the same value. */
export const fitsNumber = (value: bigint): boolean => Number.isSafeInteger(Number(value));

export const isVector = (value: unknown): value is readonly Edn[] => Array.isArray(value);
export const isSet = (value: unknown): value is ReadonlySet<Edn> => value instanceof Set;

export function isRecord(value: unknown): value is EdnRecord {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // The last test accepts plain objects from another realm, such as an iframe or a `vm` context.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isMap = (value: unknown): value is EdnRecord | ReadonlyMap<Edn, Edn> =>
  value instanceof Map || isRecord(value);

/** The items of a vector or list; undefined for anything else. */
export function sequenceItems(value: unknown): readonly Edn[] | undefined {
  if (value instanceof List) return value.items;
  return isVector(value) ? value : undefined;
}
