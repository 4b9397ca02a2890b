import { LRUCache } from "lru-cache";
import { ExplorerError } from "../../support/errors.ts";
import { openBlobs } from "./blobs/open.ts";
import { damaged, messageOf } from "../errors.ts";
import { textHash } from "../log/hashes.ts";
import type { NewDocument } from "../write/new-document.ts";
import type { StoreOptions } from "../options.ts";
import type { Blobs } from "./blobs/blobs.ts";
import { LogMarkers } from "./log-markers.ts";
import { Packs } from "./packs.ts";
import { Upload } from "./upload.ts";
import type { Database } from "./database.ts";
import type { DocumentRow } from "./tables.ts";

const CACHED_CHARACTERS = 16_000_000;
const MAX_CACHED_PER_WRITE = 5000;

/** Fetches documents' texts by content hash. Evicted ones are left out. */
export type TextSource = (hashes: Iterable<string>) => Promise<Map<string, string>>;

/** The document store: a table whose rows hold each text, or point into a bucket. */
export class DocumentStore {
  /** Set once a read has found a document changed, or gone from its pack. */
  damage: ExplorerError | undefined;
  private readonly database: Database;
  private readonly packs: Packs | undefined;
  private readonly markers: LogMarkers | undefined;
  private readonly warn: (message: string) => void;
  private cache = newCache();

  private constructor(database: Database, blobs: Blobs | undefined, storeId: string, warn: (message: string) => void) {
    this.database = database;
    this.packs = blobs && new Packs(blobs, storeId);
    this.markers = blobs && new LogMarkers(blobs, database.tables, storeId, warn);
    this.warn = warn;
  }

  static async open(
    database: Database,
    storeId: string,
    { documentStoreUrl, s3, warn = () => undefined }: StoreOptions,
  ): Promise<DocumentStore> {
    const blobs =
      documentStoreUrl === undefined ? undefined : await openBlobs("DOCUMENT_STORE_URL", documentStoreUrl, s3);
    // List once, so that a wrong bucket or credential fails at startup and not at the first write.
    await blobs?.list("check-");
    return new DocumentStore(database, blobs, storeId, warn);
  }

  readonly texts: TextSource = async (hashes) => {
    // Keep this cache, not `this.cache`: an eviction replaces it, and texts read before that must not enter the new
    // one.
    const { cache } = this;
    const texts = new Map<string, string>();
    const missing: string[] = [];
    for (const hash of hashes) {
      const text = cache.get(hash);
      if (text === undefined) missing.push(hash);
      else texts.set(hash, text);
    }
    const lost = new Map<string, DocumentRow>();
    for await (const [row, text] of this.contents(this.database.tables.documents(missing))) {
      const { hash } = row;
      if (text === undefined) lost.set(hash, row);
      else if (textHash(text) !== hash) throw (this.damage = damaged(`document ${hash} has been changed`));
      else for (const store of [texts, cache]) store.set(hash, text);
    }
    await this.checkEvicted(lost);
    return texts;
  };

  /** An eviction deletes a row before its text, so a row that is still there after its text was missed is damage. */
  private async checkEvicted(lost: ReadonlyMap<string, DocumentRow>): Promise<void> {
    for await (const rows of this.database.tables.documents([...lost.keys()])) {
      const row = rows.find(({ hash, pack }) => lost.get(hash)?.pack === pack);
      if (row) throw (this.damage = damaged(`document ${row.hash} is missing`));
    }
  }

  /**
   * Yields each row with its text (undefined if its pack lacks it), without checking hashes. Fetches each pack once.
   */
  async *contents(pages: AsyncIterable<DocumentRow[]>): AsyncGenerator<[DocumentRow, string | undefined]> {
    const packed = new Map<string, DocumentRow[]>();
    for await (const rows of pages) {
      for (const row of rows) {
        if (row.pack === null) yield [row, row.body ?? undefined];
        else if (packed.has(row.pack)) packed.get(row.pack)?.push(row);
        else packed.set(row.pack, [row]);
      }
    }
    for (const [pack, rows] of packed) {
      const texts = await this.bucket().read(pack);
      for (const row of rows) yield [row, texts.get(row.hash)];
    }
  }

  /** Begins to store one write's content. */
  newUpload(): Upload {
    return new Upload(this.packs);
  }

  /** Leaves a marker in the bucket for a log entry that has committed. */
  async markLog(position: { readonly txId: number; readonly hash: string }): Promise<void> {
    await this.markers?.mark(position);
  }

  /** Warns if a copy of the database uses the same bucket. */
  async warnIfShared(): Promise<void> {
    await this.markers?.checkAndTidy().catch((error: unknown) => this.warn(messageOf(error)));
  }

  /** Caches documents that have just been committed. Of a large load, only the last ones are cached. */
  cacheCommitted(documents: readonly NewDocument[]): void {
    for (const { hash, text } of documents.slice(-MAX_CACHED_PER_WRITE)) this.cache.set(hash, text);
  }

  clearCache(): void {
    this.cache = newCache();
  }

  /** Removes from the bucket what transactions up to `evictedTxId` have evicted, unless another log uses it too. */
  async sweep(evictedTxId: number): Promise<void> {
    const { tables } = this.database;
    await this.markers?.checkAndTidy();
    if (this.packs) await this.packs.sweep(tables, evictedTxId);
    else if ([...(await tables.packSizes()).keys()].some((pack) => pack !== null)) throw noBucket();
  }

  async drain(): Promise<void> {
    await this.markers?.drain();
  }

  private bucket(): Packs {
    if (this.packs) return this.packs;
    throw noBucket();
  }
}

function newCache(): LRUCache<string, string> {
  return new LRUCache({ maxSize: CACHED_CHARACTERS, sizeCalculation: (text, hash) => text.length + hash.length });
}

function noBucket(): ExplorerError {
  return new ExplorerError("This store keeps documents in a bucket, and DOCUMENT_STORE_URL is not set.", {
    code: "no-document-store",
    kind: "unavailable",
  });
}
