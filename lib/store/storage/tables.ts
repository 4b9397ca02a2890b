import { damaged } from "../errors.ts";
import type { IdempotencyRecord, Head, LogEntry } from "../generated/sqlite/client.ts";
import { batches, yieldToEventLoop } from "../batching.ts";
import { type Client, type Connection, type DocumentRow, withStorageErrors } from "./connection.ts";

export type { IdempotencyRecord, DocumentRow, Head, LogEntry };

const HEAD = { id: 1 };
const DOCUMENT_BATCH_SIZE = 2000;
const INSERT_BATCH_SIZE = 400;
/** A text counts as one more row of a batch for each time that it has this many characters, as a block may be large. */
const CHARACTERS_PER_ROW = 4000;
/** With six columns, a page stays under SQLite's limit on bound values. */
const PAGE_SIZE = 150;

/** Every read and write of the four tables, in or out of a transaction. A failure is `storage-unavailable`. */
export class Tables {
  private readonly connection: Connection;
  private readonly client: Client;

  constructor(connection: Connection, client: Client) {
    this.connection = connection;
    this.client = client;
  }

  private call<T>(run: (client: Client) => Promise<T>): Promise<T> {
    return withStorageErrors(this.connection, () => run(this.client));
  }

  async head(): Promise<Head> {
    const head = await this.call((client) => client.head.findUnique({ where: HEAD }));
    if (!head) throw damaged("the row that says where the log ends is missing");
    return head;
  }

  async updateHead(data: Partial<Head>): Promise<void> {
    await this.call((client) => client.head.updateMany({ where: HEAD, data }));
  }

  async entrySummary(txId: number): Promise<Omit<LogEntry, "ops"> | null> {
    return this.call((client) => client.logEntry.findUnique({ where: { txId }, omit: { ops: true } }));
  }

  /** Pages of the log entries with `after` < txId <= `through`, in order. */
  async *entries(after: number, through: number): AsyncGenerator<LogEntry[]> {
    while (after < through) {
      const where = { txId: { gt: after, lte: through } };
      const page = await this.call((client) =>
        client.logEntry.findMany({ where, orderBy: { txId: "asc" }, take: PAGE_SIZE }),
      );
      if (page.length === 0) return;
      after = page[page.length - 1].txId;
      yield page;
      if (after < through) await yieldToEventLoop();
    }
  }

  async addEntries(data: LogEntry[]): Promise<void> {
    await this.call((client) => client.logEntry.createMany({ data }));
  }

  abortReasons(): Promise<Pick<LogEntry, "txId" | "abortReason">[]> {
    const select = { txId: true, abortReason: true };
    return this.call((client) => client.logEntry.findMany({ where: { abortReason: { not: null } }, select }));
  }

  async clearAbortReasons(txIds: readonly number[]): Promise<void> {
    for (const batch of batches(txIds, PAGE_SIZE)) {
      await this.call((client) =>
        client.logEntry.updateMany({ where: { txId: { in: batch } }, data: { abortReason: null } }),
      );
    }
  }

  async idempotencyRecord(keyHash: string): Promise<IdempotencyRecord | null> {
    const record = await this.call((client) => client.idempotencyRecord.findUnique({ where: { keyHash } }));
    return record && (await this.withWholeBodies([record]))[0];
  }

  idempotencyRecords(): AsyncGenerator<IdempotencyRecord[]> {
    return this.pages(async (client, last) =>
      this.withWholeBodies(
        await client.idempotencyRecord.findMany({
          where: { keyHash: { gt: last?.keyHash ?? "" } },
          orderBy: { keyHash: "asc" },
          take: PAGE_SIZE,
        }),
      ),
    );
  }

  async addIdempotencyRecords(records: IdempotencyRecord[]): Promise<void> {
    const data = records.map(withEscapedBody);
    await this.call((client) => client.idempotencyRecord.createMany({ data }));
  }

  async clearIdempotencyBodies(keyHashes: readonly string[]): Promise<void> {
    for (const batch of batches(keyHashes, PAGE_SIZE)) {
      await this.call((client) =>
        client.idempotencyRecord.updateMany({ where: { keyHash: { in: batch } }, data: { body: null } }),
      );
    }
  }

  /** Pages of the stored documents that have these hashes, in any order. */
  async *documents(hashes: readonly string[]): AsyncGenerator<DocumentRow[]> {
    // In key order, each batch touches few pages of the index.
    for (const batch of batches(hashes.toSorted(), DOCUMENT_BATCH_SIZE)) {
      yield (await this.call((client) => this.connection.selectDocuments(client, batch))).map(withPlainBody);
      if (batch.length === DOCUMENT_BATCH_SIZE) await yieldToEventLoop();
    }
  }

  async *allDocuments(): AsyncGenerator<DocumentRow[]> {
    const pages = this.pages<{ hash: string }>((client, last) =>
      client.document.findMany({
        select: { hash: true },
        where: { hash: { gt: last?.hash ?? "" } },
        orderBy: { hash: "asc" },
        take: PAGE_SIZE,
      }),
    );
    // Only `selectDocuments` reads a body with a NUL whole.
    for await (const page of pages) yield* this.documents(page.map(({ hash }) => hash));
  }

  /** Inserts documents, skipping those that are already stored. */
  async addDocuments(rows: Iterable<DocumentRow>): Promise<void> {
    const weigh = ({ body }: DocumentRow): number => 1 + Math.floor((body?.length ?? 0) / CHARACTERS_PER_ROW);
    let sent = 0;
    for (const batch of batches(rows, INSERT_BATCH_SIZE, weigh)) {
      if (sent++ > 0) await yieldToEventLoop();
      await this.call((client) => this.connection.insertDocuments(client, batch.map(withEscapedBody)));
    }
  }

  async removeDocumentsOf(idHashes: readonly string[]): Promise<void> {
    await this.call((client) => this.connection.deleteDocuments(client, idHashes));
  }

  /** How many documents each pack still holds. */
  async packSizes(): Promise<Map<string | null, number>> {
    const groups = await this.call((client) => client.document.groupBy({ by: ["pack"], _count: true }));
    return new Map(groups.map((group) => [group.pack, group._count]));
  }

  private async withWholeBodies(records: IdempotencyRecord[]): Promise<IdempotencyRecord[]> {
    const keyHashes = records.map(({ keyHash }) => keyHash);
    const escaped = await this.call((client) => this.connection.escapeAnswersWithNul(client, keyHashes));
    return records.map((record) => withPlainBody({ ...record, body: escaped.get(record.keyHash) ?? record.body }));
  }

  private async *pages<Row>(next: (client: Client, last: Row | undefined) => Promise<Row[]>): AsyncGenerator<Row[]> {
    for (let last: Row | undefined; ; await yieldToEventLoop()) {
      const page = await this.call((client) => next(client, last));
      if (page.length === 0) return;
      last = page.at(-1);
      yield page;
    }
  }
}

/**
 * An EDN keyword may hold a NUL, which PostgreSQL refuses and at which SQLite's driver stops reading. Such a body is
 * stored as a JSON string. No other body starts with a quote, since each is a map or a vector.
 */
function withEscapedBody<Row extends { readonly body: string | null }>(row: Row): Row {
  return row.body?.includes("\0") ? { ...row, body: JSON.stringify(row.body) } : row;
}

function withPlainBody<Row extends { readonly body: string | null }>(row: Row): Row {
  if (!row.body?.startsWith('"')) return row;
  try {
    return { ...row, body: String(JSON.parse(row.body)) };
  } catch {
    // It is damaged, as the check of its hash will say.
    return row;
  }
}
