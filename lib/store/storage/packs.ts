import { randomUUID } from "node:crypto";
import type { Blobs } from "./blobs/blobs.ts";
import { sharedWithAnotherLog } from "../errors.ts";
import { textHash } from "../log/hashes.ts";
import { decodeEntry } from "../log/log-entry.ts";
import type { NewDocument } from "../write/new-document.ts";
import type { DocumentRow, Tables } from "./tables.ts";

const PACK_DOCUMENTS = 2000;
const PACK_CHARACTERS = 1_000_000;

/** An uploaded pack, and the rows that point to it once its transaction commits. */
export interface Pack {
  readonly name: string;
  /** The id that the next transaction would have had when the upload began. */
  readonly nextTxId: number;
  readonly rows: readonly DocumentRow[];
}

/**
 * The rule that lets uploads and sweeps run without the write lock. An upload that began before an eviction is never
 * committed after it, so the eviction's sweep may delete it. A later upload may be in progress, so the sweep leaves it.
 */
export const beganBefore = (nextTxId: number, evictedTxId: number): boolean => nextTxId <= evictedTxId;

/**
 * Documents in a bucket, many to an object (a pack), so that a load or a replay takes few requests.
 *
 * A pack is named `documents-STORE_ID-txNEXT_TX_ID-UUID-COUNT.edn` and has one EDN document per line. COUNT is how many
 * it had when written, so fewer rows pointing to it mean that some were evicted. Format 1 had no `txNEXT_TX_ID`.
 */
export class Packs {
  private readonly blobs: Blobs;
  private readonly prefix: string;

  constructor(blobs: Blobs, storeId: string) {
    this.blobs = blobs;
    this.prefix = `documents-${storeId}-`;
  }

  /** Uploads one group of `packGroups`. */
  async write(group: readonly NewDocument[], nextTxId: number): Promise<Pack> {
    const name = `${this.prefix}tx${nextTxId}-${randomUUID()}-${group.length}.edn`;
    await this.blobs.put(name, joined(group.map(({ text }) => text)));
    return { name, nextTxId, rows: group.map(({ hash, idHash }) => ({ hash, idHash, pack: name, body: null })) };
  }

  /** A pack's texts, keyed by hashes computed here, so that a corrupted line counts as missing. */
  async read(pack: string): Promise<Map<string, string>> {
    const lines = (await this.blobs.get(pack))?.toString().split("\n").filter(Boolean) ?? [];
    return new Map(lines.map((line) => [textHash(line), line]));
  }

  remove(pack: string): Promise<void> {
    return this.blobs.remove(pack);
  }

  /**
   * Drops whatever no row points to: evicted documents, and uploads whose transaction failed. `evictedTxId` is an
   * eviction that has committed. Writers and other sweeps may run meanwhile.
   */
  async sweep(tables: Tables, evictedTxId: number): Promise<void> {
    const names = await this.blobs.list(this.prefix);
    const sizes = await tables.packSizes();
    const unused = names.filter((name) => !sizes.has(name));
    await this.checkOwnership(
      unused.filter((name) => this.nextTxIdOf(name) === undefined && name.endsWith(".edn")),
      tables,
    );
    for (const name of unused) if (beganBefore(this.nextTxIdOf(name) ?? -1, evictedTxId)) await this.remove(name);
    for (const name of names) {
      if (sizes.has(name) && !name.endsWith(`-${sizes.get(name)}.edn`)) await this.trim(name, tables);
    }
  }

  private nextTxIdOf(name: string): number | undefined {
    const digits = /^tx(\d+)-/.exec(name.slice(this.prefix.length))?.[1];
    return digits === undefined ? undefined : Number(digits);
  }

  /** A format 1 writer leaves no log marker, so one of its packs counts as ours only if our log put all its documents. */
  private async checkOwnership(packs: readonly string[], tables: Tables): Promise<void> {
    if (packs.length === 0) return;
    const unknown = new Map<string, string>();
    for (const pack of packs) for (const hash of (await this.read(pack)).keys()) unknown.set(hash, pack);
    for await (const page of tables.entries(-1, (await tables.head()).txId)) {
      for (const op of page.flatMap((entry) => decodeEntry(entry).tx.ops)) {
        if (op.op === "put") unknown.delete(op.contentHash);
      }
    }
    if (unknown.size > 0) throw sharedWithAnotherLog(this.blobs.place, [...new Set(unknown.values())]);
  }

  /**
   * Rewrites a pack without its evicted documents. The rows are read again after each rewrite, because it may have
   * overwritten that of another node, which was sweeping for a later eviction.
   */
  private async trim(pack: string, tables: Tables): Promise<void> {
    const texts = await this.read(pack);
    for (let size = texts.size; ;) {
      const kept: string[] = [];
      for await (const rows of tables.documents([...texts.keys()])) {
        kept.push(...rows.flatMap((row) => (row.pack === pack ? (texts.get(row.hash) ?? []) : [])));
      }
      if (kept.length === size) return;
      await this.blobs.put(pack, joined(kept));
      size = kept.length;
    }
  }
}

const joined = (texts: readonly string[]): Buffer => Buffer.from(`${texts.join("\n")}\n`);

/** Splits documents into groups that each fill one pack. */
export function* packGroups(documents: readonly NewDocument[]): Generator<NewDocument[]> {
  let group: NewDocument[] = [];
  let characters = 0;
  for (const { hash, idHash, text } of documents) {
    group.push({ hash, idHash, text });
    characters += text.length;
    if (group.length < PACK_DOCUMENTS && characters < PACK_CHARACTERS) continue;
    yield group;
    [group, characters] = [[], 0];
  }
  if (group.length > 0) yield group;
}
