import { batches } from "../batching.ts";
import type { NewDocument } from "../write/new-document.ts";
import { beganBefore, type Pack, packGroups, type Packs } from "./packs.ts";
import type { DocumentRow, Tables } from "./tables.ts";

const PARALLEL_REQUESTS = 4;

/** What one transaction stores. */
export interface Content {
  readonly documents: readonly NewDocument[];
  /** The stored documents of these entities are deleted first, so they do not count as stored. */
  readonly eviction?: { readonly idHashes: ReadonlySet<string> };
}

/**
 * Takes one write's content to storage, so that the slow part needs no database transaction:
 *
 *   send(content)      before the transaction    uploads packs to the bucket
 *   isSent(content)    inside it                 false if a rebuild or an eviction has outdated some of them
 *   record(content)    inside it                 uploads anything still missing, and inserts the rows
 *   discard()          after it                  deletes the packs that no committed row points to
 *
 * Without a bucket there is nothing to send, and `record` inserts rows that hold their own text.
 */
export class Upload {
  private readonly packs: Packs | undefined;
  private readonly usable: Pack[] = [];
  private readonly outdated: Pack[] = [];

  constructor(packs: Packs | undefined) {
    this.packs = packs;
  }

  async send(tables: Tables, content: Content): Promise<void> {
    const { packs } = this;
    if (!packs) return;
    const { documents, nextTxId } = await this.unsent(tables, content);
    for (const groups of batches(packGroups(documents), PARALLEL_REQUESTS)) {
      const results = await Promise.allSettled(groups.map((group) => packs.write(group, nextTxId)));
      for (const result of results) if (result.status === "fulfilled") this.usable.push(result.value);
      for (const result of results) if (result.status === "rejected") throw result.reason;
    }
  }

  async isSent(tables: Tables, content: Content): Promise<boolean> {
    return !this.packs || (await this.unsent(tables, content)).documents.length === 0;
  }

  /** Call it in the write transaction that logs the content, before the head row changes. */
  async record(tables: Tables, content: Content): Promise<void> {
    if (!this.packs) return tables.addDocuments(inlineRows(content.documents));
    await this.send(tables, content);
    await tables.addDocuments(this.usable.flatMap(({ rows }) => rows));
  }

  /** `recorded` says whether the rows were, or may have been, committed. What this fails to delete, a sweep will. */
  async discard({ recorded }: { recorded: boolean }): Promise<void> {
    try {
      for (const { name } of recorded ? this.outdated : [...this.outdated, ...this.usable]) {
        await this.packs?.remove(name);
      }
    } catch {
      // The write's outcome does not depend on it.
    }
  }

  /** Sets aside the packs that cannot be committed with `content`, and returns the documents that then lack a place. */
  private async unsent(
    tables: Tables,
    { documents, eviction }: Content,
  ): Promise<{ documents: NewDocument[]; nextTxId: number }> {
    const { txId, evictedTxId } = await tables.head();
    const wanted = new Map(documents.map((document) => [document.hash, document]));
    const isUsable = ({ nextTxId, rows }: Pack): boolean =>
      !beganBefore(nextTxId, evictedTxId) && rows.every(({ hash }) => wanted.has(hash));
    for (const pack of this.usable.splice(0)) (isUsable(pack) ? this.usable : this.outdated).push(pack);
    for (const { rows } of this.usable) for (const { hash } of rows) wanted.delete(hash);
    for await (const rows of tables.documents([...wanted.keys()])) {
      for (const { hash, idHash } of rows) if (!eviction?.idHashes.has(idHash)) wanted.delete(hash);
    }
    return { documents: [...wanted.values()], nextTxId: txId + 1 };
  }
}

/** Rows that hold their own text, sorted by hash so that each insert touches few pages of the index. */
function* inlineRows(documents: readonly NewDocument[]): Generator<DocumentRow> {
  for (const { hash, idHash, text } of documents.toSorted((a, b) => (a.hash < b.hash ? -1 : 1))) {
    yield { hash, idHash, pack: null, body: text };
  }
}
