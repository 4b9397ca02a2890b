import { documentOf } from "../../datalog/host.ts";
import { canonicalEdn, type Edn, type EdnRecord } from "../../edn/index.ts";
import type { Snapshot, Store, Version } from "../../store/types.ts";
import type { Field } from "../model/field.ts";
import { type DocumentReader, valuesAt } from "../model/items.ts";

/**
 * Every version of one member and of its parts, loaded once, with the last known version of each entity that it refers
 * to.
 */
export class MemberHistory {
  private readonly store: Store;
  private readonly snapshot: Snapshot;
  /** The versions of the member and of each part, by entity, in order of transaction. */
  private readonly timelines = new Map<string, Version[]>();
  private readonly documents = new Map<string, EdnRecord>();
  private readonly targets = new Map<string, EdnRecord | undefined>();

  private constructor(store: Store, snapshot: Snapshot) {
    this.store = store;
    this.snapshot = snapshot;
  }

  static async of(store: Store, snapshot: Snapshot, id: Edn, fields: readonly Field[]): Promise<MemberHistory> {
    const history = new MemberHistory(store, snapshot);
    await history.load([id], fields);
    return history;
  }

  /** Each transaction and valid time at which the member or a part got a version, oldest first. */
  moments(): Version[] {
    const distinct = new Map([...this.timelines.values()].flat().map((one) => [`${one.txId} ${one.validTime}`, one]));
    return [...distinct.values()].sort(chronologically);
  }

  /** Reads what held at a valid time, as known after a transaction. */
  readerAt(txId: number, validTime: number): DocumentReader {
    return (id) => {
      const name = canonicalEdn(id);
      let current: Version | undefined;
      for (const version of this.timelines.get(name) ?? []) {
        const applies = version.txId <= txId && version.validTime <= validTime;
        if (applies && version.validTime >= (current?.validTime ?? -Infinity)) current = version;
      }
      return this.timelines.has(name) ? this.documents.get(current?.contentHash ?? "") : this.targets.get(name);
    };
  }

  private versionsOf(id: Edn): Version[] {
    return this.snapshot.history(id, { order: "asc", withCorrections: true }).sort(chronologically);
  }

  private async load(ids: readonly Edn[], fields: readonly Field[]): Promise<void> {
    const fresh = [...new Map(ids.map((id) => [canonicalEdn(id), id]))].filter(([name]) => !this.timelines.has(name));
    if (fresh.length === 0) return;
    const hashes = fresh.flatMap(([name, id]) => {
      const versions = this.versionsOf(id);
      this.timelines.set(name, versions);
      return versions.flatMap(({ contentHash }) => contentHash ?? []);
    });
    const documents = await this.store.documents(hashes);
    for (const [hash, document] of documents) this.documents.set(hash, document);
    for (const { attribute, parts, targetKey, via } of fields) {
      const values = via ? [] : [...documents.values()].flatMap((document) => valuesAt(document, attribute));
      if (parts) await this.load(values, parts.fields);
      else if (targetKey !== undefined) for (const target of values) await this.remember(target);
    }
  }

  private async remember(id: Edn): Promise<void> {
    const name = canonicalEdn(id);
    if (this.targets.has(name)) return;
    this.targets.set(name, documentOf(this.snapshot.db, id) ?? (await this.lastDocument(id)));
  }

  private async lastDocument(id: Edn): Promise<EdnRecord | undefined> {
    const hash = this.versionsOf(id).findLast(({ contentHash }) => contentHash !== null)?.contentHash;
    return hash ? (await this.store.documents([hash])).get(hash) : undefined;
  }
}

const chronologically = (a: Version, b: Version): number => a.txId - b.txId || a.validTime - b.validTime;
