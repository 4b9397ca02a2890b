import { utcMonth } from "d3-time";
import type { Db } from "../../datalog/index.ts";
import {
  type Edn,
  ednEqual,
  type EdnMap,
  getField,
  isMap,
  isSet,
  Keyword,
  mapEntries,
  printEdn,
  sequenceItems,
  toJson,
} from "../../edn/index.ts";
import { yearOf } from "../../stats/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { HOLDERS, type Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { type Item, valueIdentity, withValues } from "../model/items.ts";
import { holdersOf } from "../model/members.ts";
import { coerce, expectedValue } from "../model/values.ts";

const MOST_FAULTS = 20;

/** `field` is a path such as `stats.0.stat/value`, and `detail` continues a sentence that starts with it. */
export interface Fault {
  readonly field: string;
  readonly detail: string;
}

export function invalidBody(faults: readonly Fault[]): ExplorerError {
  const errors = faults.slice(0, MOST_FAULTS);
  const sentences = errors.map(({ field, detail }) => `${field ? `The field ${field}` : "The body"} ${detail}`);
  const message = sentences.map((sentence) => sentence.replace(/(?<![.?])$/, ".")).join(" ");
  return new ExplorerError(message, { code: "invalid-body", data: { errors } });
}

export function writableFields({ writable, fields, heldBy }: Resource): Field[] {
  return writable ? fields.filter(({ name }) => !heldBy || name !== HOLDERS.name) : [];
}

/** `base` with the fields of `body` laid over it; null takes a field away. Throws once, naming every field at fault. */
export function mergeInput(db: Db, resource: Resource, base: Item, body: Edn | undefined, before?: Item): Item {
  const parser = new InputParser(db);
  // Reads include the `holders` count. It is ignored here, so that a client can send back what it read.
  const ignored = resource.heldBy ? [HOLDERS.name] : [];
  const item = parser.record(writableFields(resource), base, body ?? null, "", ignored);
  parser.require(item, resource.key, "");
  const key = getField(item, resource.key.name);
  if (key === "." || key === "..") parser.refuse(resource.key.name, "cannot stand in a path");
  parser.finish();
  return withYears(resource.fields, item, before ?? {});
}

/** The key that a body gives, if it gives a valid one. */
export function givenKey(db: Db, resource: Resource, body: Edn): Edn | undefined {
  const { key } = resource;
  const isKey = ([name]: readonly [Edn, Edn]): boolean => [key.name, key.attribute].some((own) => own === toJson(name));
  const given = isMap(body) ? mapEntries(body).find(isKey)?.[1] : undefined;
  return given === undefined
    ? undefined
    : getField(new InputParser(db).record([key], {}, { [key.name]: given }, ""), key.name);
}

/** As `mergeInput`, for one part of a member. */
export function mergePartInput(db: Db, field: Field, base: Item, body: Edn | undefined): Item {
  const parser = new InputParser(db);
  const part = parser.part(field, base, body ?? null, "");
  parser.finish();
  return part;
}

/** When a date changes, updates the field that holds its year. Throws if the same write sets a different year. */
function withYears(fields: readonly Field[], item: Item, before: Item): Item {
  return fields.reduce((result, { name, yearField }) => {
    const date = getField(item, name);
    const year = fields.find((field) => field.name === yearField);
    if (!year || !(date instanceof Date)) return result;
    const [given, actual] = [getField(item, year.name), yearOf(date.getTime())];
    if (given !== undefined && given !== actual && given !== getField(before, year.name)) {
      throw invalidBody([{ field: year.name, detail: `must be ${actual}, the year of ${name}` }]);
    }
    return ednEqual(date, getField(before, name) ?? null) ? result : withValues(fields, result, year, [actual]);
  }, item);
}

const inside = (path: string, step: string | number): string => (path === "" ? String(step) : `${path}.${step}`);

/** Converts a request's body to an item. It collects every fault, so that a form can show them all at once. */
class InputParser {
  private readonly db: Db;
  private readonly faults: Fault[] = [];

  constructor(db: Db) {
    this.db = db;
  }

  finish(): void {
    if (this.faults.length > 0) throw invalidBody(this.faults);
  }

  require(item: Item, { name }: Field, path: string): void {
    const field = inside(path, name);
    if (!Object.hasOwn(item, name) && !this.faults.some((fault) => [field, path].includes(fault.field))) {
      this.refuse(field, "is required");
    }
  }

  record(fields: readonly Field[], base: Item, given: Edn, path: string, ignored: readonly string[] = []): Item {
    if (!isMap(given)) return this.refuse(path, "must be an object") ?? base;
    const entries = mapEntries(given).flatMap(([key, value]) => {
      const name = key instanceof Keyword ? key.text : typeof key === "string" ? key : printEdn(key);
      const field =
        fields.find((known) => known.name === name) ?? fields.find((known) => !known.via && known.attribute === name);
      if (field) return [{ field, values: this.values(field, value, inside(path, name)) }];
      const hint = didYouMean(
        name,
        fields.map((known) => known.name),
      );
      if (!ignored.includes(name)) this.refuse(inside(path, name), `does not exist${hint ? `. ${hint}` : ""}`);
      return [];
    });
    // A derived field edits parts, so it goes after the parts that the same body gives.
    entries.sort((a, b) => Number(a.field.via !== undefined) - Number(b.field.via !== undefined));
    return entries.reduce((item, { field, values }) => withValues(fields, item, field, values), base);
  }

  part({ parts }: Field, base: Item, given: Edn, path: string): Item {
    const { fields = [], defaults, key } = parts ?? {};
    const part = this.record(fields, { ...defaults, ...base }, given, path);
    for (const field of fields) if (field.name === key) this.require(part, field, path);
    return part;
  }

  private values(field: Field, given: Edn, path: string): Edn[] {
    const several = isSet(given) ? [...given] : sequenceItems(lookedUp(field, given));
    if (several && !field.many) return this.refuse(path, "takes one value, not a list") ?? [];
    const distinct = new Map<string, Edn>();
    (several ?? [given]).forEach((one, index) => {
      const place = several ? inside(path, index) : path;
      const faults = this.faults.length;
      const value = this.value(field, one, place);
      if (value === undefined || this.faults.length > faults) return;
      const identity = valueIdentity(field, value);
      if (ednEqual(distinct.get(identity) ?? value, value)) distinct.set(identity, value);
      else this.refuse(place, "contradicts an earlier entry");
    });
    return [...distinct.values()];
  }

  private value(field: Field, given: Edn, path: string): Edn | undefined {
    if (given === null || (typeof given === "string" && given.trim() === "")) return undefined;
    if (field.parts) return this.part(field, {}, given, path);
    const { targetKey, minimum, creates } = field;
    const plain = targetKey && isMap(given) ? keyIn(given, targetKey) : lookedUp(field, given);
    if (typeof plain === "string" && /\p{Surrogate}/u.test(plain)) return this.refuse(path, "must be valid Unicode");
    const value = coerce(this.db, field, typeof plain === "string" ? this.trimmed(field, plain) : plain);
    if (value === undefined) return this.refuse(path, `must be ${expectedValue(this.db, field)}`);
    if (this.isWithinMonth(field, value)) return this.refuse(path, "must be a month such as 1963-09");
    if (minimum !== undefined && typeof value === "number" && value < minimum) {
      return this.refuse(path, `must be at least ${minimum}`);
    }
    if (targetKey && !creates && holdersOf(this.db, targetKey, value).length === 0) {
      return this.refuse(path, `names nothing in ${field.link?.resource}`);
    }
    return value;
  }

  /**
   * Whether a new value of a month field is not the start of a month in UTC. It is refused, since rounding down would
   * turn a local midnight into the month before.
   */
  private isWithinMonth({ type, attribute }: Field, value: Edn): boolean {
    const isOff = type === "month" && value instanceof Date && utcMonth.floor(value).getTime() !== value.getTime();
    return isOff && holdersOf(this.db, attribute, value).length === 0;
  }

  /** Trims a text, unless it is already stored with those spaces. */
  private trimmed({ attribute, targetKey = attribute, valueType }: Field, text: string): string {
    const mayBeStored = text !== text.trim() && (valueType === "string" || valueType === "ref");
    return mayBeStored && holdersOf(this.db, targetKey, text).length > 0 ? text : text.trim();
  }

  refuse(field: string, detail: string): undefined {
    this.faults.push({ field, detail });
  }
}

/** A reference may also be given as a pulled entity. */
function keyIn(entity: EdnMap, attribute: string): Edn {
  return mapEntries(entity).find(([key]) => toJson(key) === attribute)?.[1] ?? null;
}

/** The key in a lookup ref such as `[:name "Storm"]`. Any other value is returned as it is. */
function lookedUp({ targetKey }: Field, given: Edn): Edn {
  const [attribute, key, ...rest] = sequenceItems(given) ?? [];
  const isRef = attribute instanceof Keyword && attribute.text === targetKey && key !== undefined && rest.length === 0;
  return isRef ? key : given;
}
