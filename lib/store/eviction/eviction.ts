import { attributes } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { type Edn, getField } from "../../edn/index.ts";
import { asValueList } from "../../datalog/lookups.ts";
import { idHash, isEntityId, parseDocument } from "../log/hashes.ts";
import { forEachYielding } from "../batching.ts";
import type { HistorySources } from "../history/snapshot.ts";
import type { EntityId } from "../types.ts";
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
  /** Whose stored texts to delete: the evicted entities', by the hashes of their ids, and rewritten blocks', by name. */
  readonly idHashes = new Set<string>();
  /** The evicted entities that blocks have held. */
  readonly rows = new Set<number>();
  readonly evictedValues = new EvictedValues();

  /** Adds an entity, and the components of all its versions at any depth. Returns their ids, by hash. */
  async add(root: EntityId, db: Db, { timelines, contents }: HistorySources): Promise<Map<string, Edn>> {
    const components = attributes(db).filter(({ isComponent }) => isComponent);
    const found = new Map([[idHash(root), root]]);
    for (let level = [...found]; level.length > 0;) {
      const versions = level.flatMap(([hash, id]) =>
        timelines.of(hash, id).flatMap(({ contentHash }) => contentHash ?? []),
      );
      const next: [string, Edn][] = [];
      await forEachYielding((await contents.texts(new Set(versions))).values(), (text) => {
        const document = parseDocument(text);
        this.evictedValues.add(document);
        const parts = components.flatMap(({ name }) => asValueList(getField(document, name))).filter(isEntityId);
        for (const part of parts) {
          const [hash, id] = [idHash(part), timelines.resolve(part)];
          if (!found.has(hash)) next.push([hash, id]);
          found.set(hash, id);
        }
      });
      level = next;
    }
    for (const [hash, id] of found) {
      this.idHashes.add(hash);
      const row = timelines.rowOf(id);
      if (row !== undefined) this.rows.add(row);
    }
    return found;
  }
}
