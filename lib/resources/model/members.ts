import { createHash } from "node:crypto";
import { attributeCounts, distinctValues } from "../../datalog/host.ts";
import { datoms, type Db } from "../../datalog/index.ts";
import { canonicalEdn, type Edn, kw } from "../../edn/index.ts";
import { didYouMean, ExplorerError, nearest } from "../../support/errors.ts";
import type { Resource } from "./catalog.ts";
import { isMember, type Item, itemOf, ownFields, readerOf } from "./items.ts";
import { coerce, valueText } from "./values.ts";

export interface Member {
  readonly id: Edn;
  readonly item: Item;
}

/** Above this many members, looking for a near name would cost more than it is worth. */
const MOST_SUGGESTED_AMONG = 20_000;

/** The entities that have this value. */
export const holdersOf = (db: Db, attribute: string, value: Edn): Edn[] =>
  datoms(db, "avet", kw(attribute), value).map(({ e }) => e);

export const keyOf = ({ key }: Resource, item: Item): Edn => item[key.name];
export const keyText = (resource: Resource, item: Item): string => valueText(resource.key, keyOf(resource, item));

export function memberWithId(db: Db, resource: Resource, id: Edn | undefined): Member | undefined {
  if (id === undefined) return undefined;
  const read = readerOf(db);
  const document = read(id);
  return isMember(resource, document) ? { id, item: itemOf(ownFields(resource), document, read) } : undefined;
}

/** `key` is the key itself, or its text from a path. */
export function findMember(db: Db, resource: Resource, key: Edn): Member | undefined {
  const value = coerce(db, resource.key, key);
  return value === undefined
    ? undefined
    : memberWithId(db, resource, holdersOf(db, resource.key.attribute, value).at(0));
}

export function memberNamed(db: Db, resource: Resource, key: string): Member {
  const member = findMember(db, resource, key);
  if (!member) throw noSuchMember(db, resource, key);
  return member;
}

export function noSuchMember(db: Db, resource: Resource, key: string): ExplorerError {
  const { name, attribute, valueType } = resource.key;
  const worthIt = valueType !== "long" && (attributeCounts(db).get(attribute) ?? 0) <= MOST_SUGGESTED_AMONG;
  const names = worthIt ? distinctValues(db, attribute).map((value) => valueText(resource.key, value)) : [];
  const near = nearest(key, names, Infinity).filter((candidate) => findMember(db, resource, candidate));
  const what = name === resource.singular ? name : `${resource.singular} with the ${name}`;
  return new ExplorerError(`There is no ${what} ${JSON.stringify(key)}.`, {
    code: "unknown-member",
    kind: "not-found",
    hint: didYouMean(key, near),
    data: { suggestions: near.slice(0, 3) },
  });
}

/** A member's ETag. It changes whenever any of its values or parts does. */
export const entityTag = (item: Item): string =>
  `"${createHash("sha256").update(canonicalEdn(item)).digest("base64url").slice(0, 22)}"`;

/** Whether an `If-Match` or `If-None-Match` header names this state. Proxies that compress mark tags as weak. */
export function matchesTag(header: string, item: Item | undefined): boolean {
  if (!item) return false;
  const tags = header.split(",").map((tag) => tag.trim().replace(/^W\//, ""));
  const current = entityTag(item);
  return tags.some((tag) => tag === "*" || tag === current || `"${tag}"` === current);
}
