import type { Edn, EdnRecord, Keyword } from "../../edn/index.ts";

export const FIELD_TYPES = [
  "text",
  "category",
  "integer",
  "decimal",
  "boolean",
  "year",
  "month",
  "date",
  "instant",
  "reference",
  "parts",
] as const;

export type FieldType = (typeof FIELD_TYPES)[number];

/** What the attribute's own schema cannot say. Attributes are named without their colon. */
export interface FieldOptions {
  /** Defaults to the name, in words. */
  readonly label?: string;
  readonly description?: string;
  /** Narrows the attribute's value type: a string that is a `category`, an instant that is a `month`. */
  readonly type?: FieldType;
  readonly unit?: string;
  /** The least value that a write may give. */
  readonly minimum?: number;
  /** Where a histogram of the field ends, such as 100 for a rating. Larger values are allowed. */
  readonly scaleTop?: number;
  /** The resource that the values belong to. It gives the field nested routes in both directions. */
  readonly link?: LinkOptions;
  /**
   * For a reference: if a write names an entity that does not exist, it is created with these facts. Without them, the
   * write is refused.
   */
  readonly creates?: EdnRecord;
  /** For an instant: the field that holds its year. A member whose month is unknown may still have that one. */
  readonly yearField?: string;
  /** For a number: the fields that it is the sum of. Editing one of them updates the sum. */
  readonly sumOf?: readonly string[];
  /** For a component attribute: what each part holds. */
  readonly parts?: PartsOptions;
}

export interface LinkOptions {
  readonly resource: string;
  /** The last segment of `/api/{this}/{key}/…`. Defaults to the field's name. */
  readonly name?: string;
  /** The last segment of `/api/{that}/{key}/…`. Defaults to this resource's name. */
  readonly reverse?: string;
}

export interface PartsOptions {
  readonly attributes: readonly string[];
  /** The attribute that tells the parts of one member apart. */
  readonly key?: string;
  /** What a new part has unless told otherwise. */
  readonly defaults?: EdnRecord;
  /**
   * A unique attribute that identifies each part, such as `Batman/speed`. Edits maintain it, and clients never see it.
   * `of` computes it from the owner's key and the stored part. It is also called on parts as clients see them, to sort
   * and compare them.
   */
  readonly identity?: { readonly attribute: string; of(ownerKey: string, part: EdnRecord): Edn };
}

/**
 * A field whose value is stored in a part. A hero's `speed` is the `stat/value` (`attribute`) of the part under `stats`
 * (`through`) whose `stat/name` is `:speed` (`where`).
 */
export interface PathField extends FieldOptions {
  readonly name: string;
  readonly through: string;
  readonly where?: EdnRecord;
  readonly attribute: string;
  readonly many?: boolean;
}

interface Named {
  /** The segment after `/api/`. */
  readonly name: string;
  /** One member, in words, such as `hero`. Defaults to `row`. */
  readonly singular?: string;
  readonly description?: string;
  /** The name of the key in paths. Defaults to `id`. */
  readonly parameter?: string;
  /** Segments after `/api/{name}/{key}/` that other routes use, and that a link must therefore not be named. */
  readonly reserved?: readonly string[];
}

/** A resource whose members are entities. Types, cardinality and docs are read from the database. */
export interface EntityResource extends Named {
  /** The unique attribute that names a member in paths. */
  readonly key: string;
  /** Facts that every member has, such as its kind. Without it, whatever has the key is a member. */
  readonly membership?: EdnRecord;
  /**
   * If a new member's key belongs to an entity with these facts, that entity becomes the member, as when a relative is
   * added as a hero. Otherwise the key counts as taken.
   */
  readonly promotes?: EdnRecord;
  /** The attributes that are fields, in order. The key is one whether listed or not. */
  readonly attributes: readonly string[];
  /** Left off the attributes' names to give the fields' names. */
  readonly namespace?: string;
  /** An integer attribute that gives the unsorted order; a new member goes last. Without it, the key does. */
  readonly position?: string;
  /** By attribute, those of parts included. */
  readonly options?: Readonly<Record<string, FieldOptions>>;
  /** The attributes that `q` searches. Defaults to every text and category. */
  readonly searched?: readonly string[];
  readonly paths?: readonly PathField[];
  /** Adds the field `holders`: how many members of another resource refer to each member. */
  readonly holders?: Holders;
  /** Without it, a keyword is written and shown as its text. */
  readonly keywords?: KeywordStyle;
}

export interface KeywordStyle {
  /** The keyword that a user means by this text, if there is one. */
  fromText(text: string): Keyword | undefined;
  label(keyword: Keyword): string;
}

export interface Holders {
  readonly resource: string;
  readonly field: string;
}

/** A resource whose members are the values of another's field. Each has a `name`, a `label` and its `holders`. */
export interface ValueResource extends Named {
  readonly valuesOf: Holders;
}

export type ResourceDeclaration = EntityResource | ValueResource;
