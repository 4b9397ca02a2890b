/**
 * EDN as JavaScript. A vector is an array, a set is a `Set` and an instant is a `Date`.
 * A map whose keys are all keywords is a plain object, keyed without the colon; any other is a `Map`.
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

export interface EdnRecord {
  readonly [keyword: string]: Edn;
}

/** One object per text, so that `===` compares them. Held weakly, as the texts come from users. */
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

/** A value of which there is one object for each text. */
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

export class Keyword extends Named {
  declare private readonly keywordBrand: never;
  /** @internal */
  static readonly of: (text: string) => Keyword = interning((text) => new Keyword(text));

  override toString(): string {
    return `:${this.text}`;
  }
}

export class Sym extends Named {
  declare private readonly symbolBrand: never;
  /** @internal */
  static readonly of: (text: string) => Sym = interning((text) => new Sym(text));
}

export class Char extends Interned {
  declare private readonly charBrand: never;
  /** @internal */
  static readonly of: (text: string) => Char = interning((text) => new Char(text));
}

const UUID_TEXT = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

export class Uuid extends Interned {
  declare private readonly uuidBrand: never;
  private static readonly intern = interning((text) => new Uuid(text));

  /** Undefined unless `text` has the usual 8-4-4-4-12 form. */
  static parse(text: string): Uuid | undefined {
    return UUID_TEXT.test(text) ? Uuid.intern(text.toLowerCase()) : undefined;
  }
}

/** A parenthesised sequence. It equals the vector of the same items, but prints differently. */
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

/** A `#tag value` whose tag the reader gives no meaning. */
export class Tagged {
  declare private readonly taggedBrand: never;
  readonly tag: string;
  readonly value: Edn;

  constructor(tag: string, value: Edn) {
    this.tag = tag;
    this.value = value;
  }
}

/** The keyword with this text, given without its colon: `kw("db/id")` is `:db/id`. */
export const kw: (text: string) => Keyword = Keyword.of;
export const sym: (text: string) => Sym = Sym.of;
export const list = (...items: Edn[]): List => new List(items);

/** Whether a `number` holds the integer exactly, in which case the two are one value. */
export const fitsNumber = (value: bigint): boolean => Number.isSafeInteger(Number(value));

export const isVector = (value: unknown): value is readonly Edn[] => Array.isArray(value);
export const isSet = (value: unknown): value is ReadonlySet<Edn> => value instanceof Set;

export function isRecord(value: unknown): value is EdnRecord {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // The last test admits plain objects made in another realm.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isMap = (value: unknown): value is EdnRecord | ReadonlyMap<Edn, Edn> =>
  value instanceof Map || isRecord(value);

/** The items of a vector or list; undefined for anything else. */
export function sequenceItems(value: unknown): readonly Edn[] | undefined {
  if (value instanceof List) return value.items;
  return isVector(value) ? value : undefined;
}
