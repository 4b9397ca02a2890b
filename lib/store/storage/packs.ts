import { randomUUID } from "node:crypto";
import type { Blobs } from "./blobs/blobs.ts";
import { textHash } from "../log/hashes.ts";
import type { NewDocument } from "../write/new-document.ts";
import type { DocumentRow, Tables } from "./tables.ts";

const PACK_DOCUMENTS = 2000;
const PACK_CHARACTERS = 1_000_000;

/**
 * Documents in a bucket, many to an object (a pack), so that a load or a replay takes few requests.
 *
 * A pack is named `documents-STORE_ID-UUID-COUNT.edn` and has one EDN document per line. COUNT is how many it had when
 * written, so fewer rows pointing to it mean that some were evicted. Packs change only under the write lock.
 */
export class Packs {
  private readonly blobs: Blobs;
  private readonly prefix: string;

  constructor(blobs: Blobs, storeId: string) {
    this.blobs = blobs;
    this.prefix = `documents-${storeId}-`;
  }

  /** Uploads the documents, and returns the rows that point to them. */
  async write(documents: readonly NewDocument[]): Promise<DocumentRow[]> {
    const rows: DocumentRow[] = [];
    for (const group of groups(documents)) {
      const pack = `${this.prefix}${randomUUID()}-${group.length}.edn`;
      await this.blobs.put(pack, joined(group.map(({ text }) => text)));
      rows.push(...group.map(({ hash, idHash }) => ({ hash, idHash, pack, body: null })));
    }
    return rows;
  }

  /** A pack's texts, keyed by hashes computed here, so that a corrupted line counts as missing. */
  async read(pack: string): Promise<Map<string, string>> {
    const lines = (await this.blobs.get(pack))?.toString().split("\n").filter(Boolean) ?? [];
    return new Map(lines.map((line) => [textHash(line), line]));
  }

  /** Drops whatever no row points to: evicted documents, and uploads whose transaction failed. */
  async sweep(tables: Tables): Promise<void> {
    const sizes = await tables.packSizes();
    for (const pack of await this.blobs.list(this.prefix)) {
      const size = sizes.get(pack);
      if (size === undefined) await this.blobs.remove(pack);
      else if (!pack.endsWith(`-${size}.edn`)) await this.trim(pack, tables);
    }
  }

  private async trim(pack: string, tables: Tables): Promise<void> {
    const texts = await this.read(pack);
    const kept: string[] = [];
    for await (const rows of tables.documents([...texts.keys()])) {
      kept.push(...rows.flatMap((row) => (row.pack === pack ? (texts.get(row.hash) ?? []) : [])));
    }
    if (kept.length < texts.size) await this.blobs.put(pack, joined(kept));
  }
}

const joined = (texts: readonly string[]): Buffer => Buffer.from(`${texts.join("\n")}\n`);

function* groups(documents: readonly NewDocument[]): Generator<NewDocument[]> {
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
