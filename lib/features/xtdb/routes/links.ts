import { type Edn, isMap, isSet, isVector, kw, List, mapEntries, mapOf, Tagged } from "../../../edn/index.ts";
import { isEntityId } from "../../../store/log/hashes.ts";
import type { Snapshot } from "../../../store/types.ts";
import type { Namespaces } from "../namespaces.ts";
import { flag } from "./requests.ts";

export const linkParameter = { "link-entities?": flag("Tag each value that is the id of an entity.") };

/** Tags the values that name a live entity, at any depth, apart from a document's own id. */
export function tagEntityRefs(value: Edn, snapshot: Snapshot, names: Namespaces): Edn {
  const link = (item: Edn): Edn => tagEntityRefs(item, snapshot, names);
  if (isEntityId(value) && snapshot.version(value)) return new Tagged(`${names.product}.http/entity-ref`, value);
  if (isVector(value)) return value.map(link);
  if (isSet(value)) return new Set(Array.from(value, link));
  if (value instanceof List) return new List(value.items.map(link));
  if (!isMap(value)) return value;
  return mapOf(mapEntries(value).map(([key, item]) => [key, key === kw(names.id) ? item : link(item)]));
}
