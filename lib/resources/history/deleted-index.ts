import { crc32 } from "node:zlib";
import { positionOf, spansOverlap } from "../../datalog/bulk/index.ts";
import { valueAt } from "../../datalog/host.ts";
import { canonicalEdn, type Edn, getField, Tagged } from "../../edn/index.ts";
import { batches } from "../../store/batching.ts";
import { idHash, idsOf } from "../../store/index.ts";
import type { EntityId, IdRuns, LoggedTx, Store } from "../../store/types.ts";

const DOCUMENTS_AT_ONCE = 500;

const idFromHash = (hash: string): EntityId => new Tagged("xtdb/id", hash);
const keyHash = (key: Edn): string => idHash({ key });
const keyChecksum = (key: Edn): number => crc32(canonicalEdn(key));

/**
 * An index from the values of a key attribute to the deleted entities that had them. It holds only hashes, so an
 * eviction has nothing to erase in it.
 */
class DeletedIndex {
  private readonly store: Store;
  private readonly attribute: string;
  private lastTxId = -1;
  private readonly idHashesByKey = new Map<string, Set<string>>();
  /** The blocks put so far, each with its lowest and highest id. */
  private readonly blocks = new Map<string, Int32Array>();
  /** Rows deleted in bulk, of which there may be millions: row `ids[i]` had a key with the checksum `keys[i]`. */
  private readonly rows: { readonly ids: Int32Array; readonly keys: Uint32Array }[] = [];

  constructor(store: Store, attribute: string) {
    this.store = store;
    this.attribute = attribute;
  }

  /** The entities that may have had the key when they were deleted. It first indexes the log as far as `upTo`. */
  async candidates(key: Edn, upTo: number): Promise<EntityId[]> {
    for await (const tx of this.lastTxId < upTo ? this.store.log(this.lastTxId) : []) {
      await this.addDocuments(tx);
      for (const op of tx.ops) {
        if (op.op === "put-block") this.addBlock(op.block, op.ids);
        if (op.op === "delete-block") await this.addRows(idsOf(op.ids));
      }
      this.lastTxId = Math.max(tx.txId, this.lastTxId);
      if (tx.txId >= upTo) break;
    }
    const found = new Map(Array.from(this.idHashesByKey.get(keyHash(key)) ?? [], (hash) => [hash, idFromHash(hash)]));
    const checksum = keyChecksum(key);
    for (const { ids, keys } of this.rows) {
      for (let at = keys.indexOf(checksum); at >= 0; at = keys.indexOf(checksum, at + 1))
        found.set(idHash(ids[at]), ids[at]);
    }
    return [...found.values()];
  }

  private async addDocuments({ txId, ops }: LoggedTx): Promise<void> {
    const deleted = ops.flatMap((op) => (op.op === "delete" ? op.idHash : []));
    for (const batch of batches(deleted, DOCUMENTS_AT_ONCE)) {
      const present = await this.store.at();
      const hashes = batch.flatMap((hash) => {
        const versions = present.history(idFromHash(hash), { order: "desc", withCorrections: true });
        return versions.find((version) => version.txId <= txId && version.contentHash)?.contentHash ?? [];
      });
      for (const document of (await this.store.documents(hashes)).values()) {
        const value = getField(document, this.attribute);
        if (value === undefined) continue;
        const holders = this.idHashesByKey.get(keyHash(value)) ?? new Set<string>();
        this.idHashesByKey.set(keyHash(value), holders.add(idHash(document["xt/id"])));
      }
    }
  }

  private addBlock(name: string, runs: IdRuns): void {
    const ids = idsOf(runs);
    this.blocks.set(name, Int32Array.of(ids[0], ids[ids.length - 1]));
  }

  private async addRows(deleted: Int32Array): Promise<void> {
    for (const [name, span] of [...this.blocks]) {
      if (!spansOverlap(span, deleted)) continue;
      const { entities, columns } = await this.store.block(name);
      const column = columns.get(this.attribute);
      if (!column) {
        this.blocks.delete(name);
        continue;
      }
      const rows = [...entities.keys()].filter((row) => positionOf(deleted, entities[row]) >= 0);
      const keys = Uint32Array.from(rows, (row) => keyChecksum(valueAt(column, row) ?? null));
      this.rows.push({ ids: Int32Array.from(rows, (row) => entities[row]), keys });
    }
  }
}

const indexes = new WeakMap<Store, Map<string, DeletedIndex>>();

export function deletedIndexOf(store: Store, attribute: string): DeletedIndex {
  const known = indexes.get(store) ?? new Map<string, DeletedIndex>();
  const index = known.get(attribute) ?? new DeletedIndex(store, attribute);
  indexes.set(store, known.set(attribute, index));
  return index;
}
