// XTDB's id literals. What `#xtdb/id` stands for depends on what follows it:
//
//   #xtdb/id "86f7e437…"               the id whose hash is these 40 hex digits
//   #xtdb/id "https://example.org/1"   a URL, which the store keeps in this form
//   #xtdb/id ":ann", #xtdb/id :ann     :ann, and likewise for a uuid or a map
//
// Crux writes `#crux/id`, and in Transit the tags end in `oid`.

import {
  type Edn,
  isMap,
  isRecord,
  isSet,
  isVector,
  List,
  mapEntries,
  mapOf,
  parseEdn,
  setOf,
  Tagged,
  Uuid,
} from "../../edn/index.ts";
import { hashGivenAs, isEntityId, isUrlId } from "../../store/log/hashes.ts";
import type { Namespaces } from "./namespaces.ts";

const ID_TAG = /^(xtdb|crux)\/o?id$/;

export const ID_HINT = 'An id is a keyword, string, number, boolean, uuid or map, or a URL as #xtdb/id "https://…".';

/** The id that a literal stands for. Any other value, and a literal that stands for no id, comes back as it is. */
export function storedId(id: Edn): Edn {
  if (!(id instanceof Tagged && ID_TAG.test(id.tag))) return id;
  const { value } = id;
  const named =
    typeof value !== "string" ? value : (Uuid.parse(value) ?? readKeywordOrMap(value) ?? new Tagged("xtdb/id", value));
  return isEntityId(named) ? named : id;
}

function readKeywordOrMap(text: string): Edn | undefined {
  try {
    return /^[:{]/.test(text) ? parseEdn(text) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Resolves the id literals inside a value, so that a reference equals the id that it names. Hashes stay as they are.
 */
export function withStoredIds(value: Edn): Edn {
  return replaceTagged(value, (literal) => (hashGivenAs(storedId(literal)) ? literal : storedId(literal)));
}

/** Writes the URL ids inside a value with the tag of the client's product. */
export function withClientIds(value: Edn, { product }: Namespaces): Edn {
  if (product === "xtdb") return value;
  const retag = (tagged: Tagged): Edn =>
    isUrlId(tagged) ? new Tagged(`${product}/id`, tagged.value) : retagInside(tagged);
  const retagInside = ({ tag, value: inner }: Tagged): Edn => new Tagged(tag, replaceTagged(inner, retag));
  return replaceTagged(value, retag);
}

/** Returns the same object if nothing in it changes, which is the usual case. */
function replaceTagged(value: Edn, replace: (tagged: Tagged) => Edn): Edn {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Tagged) return replace(value);
  const rebuild = (items: readonly Edn[], build: (replaced: Edn[]) => Edn): Edn => {
    const replaced = items.map((item) => replaceTagged(item, replace));
    return replaced.every((item, at) => item === items[at]) ? value : build(replaced);
  };
  if (isVector(value)) return rebuild(value, (items) => items);
  if (isSet(value)) return rebuild([...value], setOf);
  if (value instanceof List) return rebuild(value.items, (items) => new List(items));
  if (isRecord(value)) {
    const keys = Object.keys(value);
    return rebuild(Object.values(value), (items) => Object.fromEntries(keys.map((key, at) => [key, items[at]])));
  }
  return isMap(value) ? rebuild(mapEntries(value), (entries) => mapOf(entries as [Edn, Edn][])) : value;
}
