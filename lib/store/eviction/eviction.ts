import { attributes } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { getField } from "../../edn/index.ts";
import { asValueList } from "../../datalog/lookups.ts";
import { idHash, isEntityId, parseDocument } from "../log/hashes.ts";
import { forEachYielding } from "../batching.ts";
import type { HistorySources } from "../history/snapshot.ts";
import { EvictedValues } from "./evicted-values.ts";

/**
 * Collects what one transaction evicts. Components are followed through every version, not only the current one. If
 * `:address` is a component attribute, and entity 1 has had two versions,
 *
 *   {:xt/id 1 :name "Ada" :address 2}
 *   {:xt/id 1 :name "Ada" :address 3}
 *
 * then evicting 1 also evicts 2 and 3. The writer deletes the documents of `idHashes` and clears stored texts that
 * quote `evictedValues`, in the same commit. `EvictionCleanup` then removes the bytes left on disk.
 */
export class Eviction {
  readonly idHashes = new Set<string>();
  readonly evictedValues = new EvictedValues();

  /** Adds an entity, and the components of all its versions at any depth. Returns the hashes of their ids. */
  async add(root: string, db: Db, { timelines, texts }: HistorySources): Promise<Set<string>> {
    const components = attributes(db).filter(({ isComponent }) => isComponent);
    const found = new Set([root]);
    for (let level = [root]; level.length > 0;) {
      const versions = level.flatMap((hash) => timelines.of(hash).flatMap(({ contentHash }) => contentHash ?? []));
      const next: string[] = [];
      await forEachYielding((await texts(new Set(versions))).values(), (text) => {
        const document = parseDocument(text);
        this.evictedValues.add(document);
        const parts = components.flatMap(({ name }) => asValueList(getField(document, name))).filter(isEntityId);
        for (const hash of parts.map(idHash)) {
          if (!found.has(hash)) next.push(hash);
          found.add(hash);
        }
      });
      level = next;
    }
    for (const hash of found) this.idHashes.add(hash);
    return found;
  }
}
