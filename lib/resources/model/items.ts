import { compareValues, documentOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import {
  canonicalEdn,
  type Edn,
  ednEqual,
  type EdnRecord,
  getField,
  isSet,
  isVector,
  setField,
  setOf,
} from "../../edn/index.ts";
import type { Resource } from "./catalog.ts";
import type { Field, Parts } from "./field.ts";

/** A member as clients see it: keyed by field, references as keys, parts nested, many values in a fixed order. */
export type Item = EdnRecord;

/** Finds an entity's document, in the present or in the past. */
export type DocumentReader = (id: Edn) => EdnRecord | undefined;

export const readerOf =
  (db: Db): DocumentReader =>
  (id) =>
    documentOf(db, id);

export const ownFields = (resource: Resource): Field[] => resource.fields.filter((field) => !field.via);

/** The values under `name` as an array, whether there are none, one or many. */
export function valuesAt(record: EdnRecord | null | undefined, name: string): readonly Edn[] {
  const value = record ? getField(record, name) : undefined;
  if (value === undefined || value === null) return [];
  return isSet(value) ? [...value] : isVector(value) ? value : [value];
}

export const hasFacts = (record: EdnRecord, facts: EdnRecord): boolean =>
  Object.entries(facts).every(([name, fact]) => valuesAt(record, name).some((value) => ednEqual(value, fact)));

export const isMember = (resource: Resource, document: EdnRecord | undefined): document is EdnRecord =>
  document !== undefined && Object.hasOwn(document, resource.key.attribute) && hasFacts(document, resource.membership);

export function itemOf(fields: readonly Field[], document: EdnRecord, read: DocumentReader): Item {
  const item: Record<string, Edn> = {};
  for (const field of fields) {
    const values = fieldValues(field, document, read);
    if (values.length > 0) setField(item, field.name, field.many ? inFixedOrder(field, values) : values[0]);
  }
  return item;
}

function fieldValues(field: Field, document: EdnRecord, read: DocumentReader): Edn[] {
  const { path = [], parts, expanded } = field;
  const documents = (ids: Iterable<Edn>): EdnRecord[] => Array.from(ids, read).filter((found) => found !== undefined);
  const follow = (holders: readonly EdnRecord[], reference: Field): EdnRecord[] =>
    documents(new Set(holders.flatMap((holder) => storedValues(reference, holder, read))));
  const stored = path.reduce(follow, [document]).flatMap((holder) => storedValues(field, holder, read));
  // Two referred members may have the same value.
  const distinct = path.length > 0 && !parts ? [...setOf(stored)] : stored;
  if (!expanded) return distinct.flatMap((value) => clientValue(field, value, read) ?? []);
  const keyOf = (target: EdnRecord): Edn => getField(target, field.targetKey ?? "") ?? null;
  const targets = documents(distinct).sort((a, b) => compareValues(keyOf(a), keyOf(b)));
  return targets.map((target) => itemOf(expanded, target, read));
}

function storedValues({ attribute, via }: Field, document: EdnRecord, read: DocumentReader): readonly Edn[] {
  if (!via) return valuesAt(document, attribute);
  const parts = valuesAt(document, via.through).map(read);
  return [...new Set(parts.flatMap((part) => (part && hasFacts(part, via.where) ? valuesAt(part, attribute) : [])))];
}

/**
 * A stored value as clients see it: a reference becomes its target's key, and a part a nested item. Undefined if the
 * target is gone.
 */
export function clientValue({ parts, targetKey }: Field, stored: Edn, read: DocumentReader): Edn | undefined {
  if (!parts && targetKey === undefined) return stored;
  const target = read(stored);
  if (!target) return undefined;
  return parts ? itemOf(parts.fields, target, read) : getField(target, targetKey ?? "");
}

function inFixedOrder({ parts, expanded }: Field, values: readonly Edn[]): readonly Edn[] {
  if (expanded) return values;
  if (!parts) return values.toSorted(compareValues);
  const keyed = values.map((part) => ({ part, text: partIdentity(parts, part as Item) }));
  return keyed.sort((a, b) => compareValues(a.text, b.text)).map(({ part }) => part);
}

/** A text that identifies a part within its member, and stays the same when the part's other values change. */
function partIdentity({ identity, key }: Parts, part: Item): string {
  if (identity) return canonicalEdn(identity.of("", part));
  return canonicalEdn(key === undefined ? part : valuesAt(part, key));
}

/** A text that identifies one value of a many-valued field. */
export const valueIdentity = ({ parts }: Field, value: Edn): string =>
  parts ? partIdentity(parts, value as Item) : canonicalEdn(value);

/** A copy of `item` in which the field has these values. A derived field adds and removes the parts that hold it. */
export function withValues(fields: readonly Field[], item: Item, field: Field, values: readonly Edn[]): Item {
  const through = fields.find((candidate) => candidate.parts && candidate.attribute === field.via?.through);
  if (through) return withValues(fields, item, through, partsHolding(through, item, field, values));
  const copy = { ...item };
  if (values.length === 0) delete copy[field.name];
  else setField(copy, field.name, field.many ? inFixedOrder(field, values) : values[0]);
  return copy;
}

function partsHolding(through: Field, item: Item, { attribute, via }: Field, values: readonly Edn[]): Item[] {
  const where = via?.where ?? {};
  const parts = valuesAt(item, through.name) as readonly Item[];
  const holding = (value: Edn): Item[] => {
    const facts = { ...where, [attribute]: value };
    const known = parts.filter((part) => hasFacts(part, facts));
    return known.length > 0 ? known : [{ ...through.parts?.defaults, ...facts }];
  };
  return [...parts.filter((part) => !hasFacts(part, where)), ...values.flatMap(holding)];
}

/** The values of any field, a derived one included, read from an item that has its parts. */
export function valuesIn(item: Item, { name, attribute, via }: Field): readonly Edn[] {
  if (!via) return valuesAt(item, name);
  const parts = valuesAt(item, via.through) as readonly Item[];
  return parts.flatMap((part) => (hasFacts(part, via.where) ? valuesAt(part, attribute) : []));
}
