import { damaged } from "../failures.ts";
import type { Answer, Head, LogEntry } from "../generated/sqlite/client.ts";
import { batches, turn } from "../pacing.ts";
import { type Client, type Connection, type DocumentRow, guarded } from "./connection.ts";

export type { Answer, DocumentRow, Head, LogEntry };

const HEAD = { id: 1 };
const DOCUMENTS_AT_ONCE = 2000;
const INSERTS_AT_ONCE = 400;
/** With six columns, a page stays under SQLite's limit on bound values. */
const ROWS_AT_ONCE = 150;

/** Every read and write of the four tables, in or out of a transaction. A failure is `storage-unavailable`. */
export class Tables {
  private readonly connection: Connection;
  private readonly client: Client;

  constructor(connection: Connection, client: Client) {
    this.connection = connection;
    this.client = client;
  }

  private call<T>(run: (client: Client) => Promise<T>): Promise<T> {
    return guarded(this.connection, () => run(this.client));
  }

  async head(): Promise<Head> {
    const head = await this.call((client) => client.head.findUnique({ where: HEAD }));
    if (!head) throw damaged("the row that says where the log ends is missing");
    return head;
  }

  async moveHead(data: Partial<Head>): Promise<void> {
    await this.call((client) => client.head.updateMany({ where: HEAD, data }));
  }

  async entrySummary(txId: number): Promise<Omit<LogEntry, "ops"> | null> {
    return this.call((client) => client.logEntry.findUnique({ where: { txId }, omit: { ops: true } }));
  }

  /** Those in (`after`, `through`], in order. */
  async *entries(after: number, through: number): AsyncGenerator<LogEntry[]> {
    while (after < through) {
      const where = { txId: { gt: after, lte: through } };
      const page = await this.call((client) =>
        client.logEntry.findMany({ where, orderBy: { txId: "asc" }, take: ROWS_AT_ONCE }),
      );
      if (page.length === 0) return;
      after = page[page.length - 1].txId;
      yield page;
      if (after < through) await turn();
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
    for (const batch of batches(txIds, ROWS_AT_ONCE)) {
      await this.call((client) =>
        client.logEntry.updateMany({ where: { txId: { in: batch } }, data: { abortReason: null } }),
      );
    }
  }

  answer(keyHash: string): Promise<Answer | null> {
    return this.call((client) => client.answer.findUnique({ where: { keyHash } }));
  }

  answers(): AsyncGenerator<Answer[]> {
    return this.pages((client, last) =>
      client.answer.findMany({
        where: { keyHash: { gt: last?.keyHash ?? "" } },
        orderBy: { keyHash: "asc" },
        take: ROWS_AT_ONCE,
      }),
    );
  }

  async addAnswers(data: Answer[]): Promise<void> {
    await this.call((client) => client.answer.createMany({ data }));
  }

  async clearAnswers(keyHashes: readonly string[]): Promise<void> {
    for (const batch of batches(keyHashes, ROWS_AT_ONCE)) {
      await this.call((client) =>
        client.answer.updateMany({ where: { keyHash: { in: batch } }, data: { body: null } }),
      );
    }
  }

  /** Those of `hashes` that are stored, in any order. */
  async *documents(hashes: readonly string[]): AsyncGenerator<DocumentRow[]> {
    // In key order, each batch touches few pages of the index.
    for (const batch of batches(hashes.toSorted(), DOCUMENTS_AT_ONCE)) {
      yield await this.call((client) => this.connection.selectDocuments(client, batch));
      if (batch.length === DOCUMENTS_AT_ONCE) await turn();
    }
  }

  allDocuments(): AsyncGenerator<DocumentRow[]> {
    return this.pages((client, last) =>
      client.document.findMany({
        where: { hash: { gt: last?.hash ?? "" } },
        orderBy: { hash: "asc" },
        take: DOCUMENTS_AT_ONCE,
      }),
    );
  }

  /** Leaves a document that is stored already as it is. */
  async addDocuments(rows: Iterable<DocumentRow>): Promise<void> {
    for (const batch of batches(rows, INSERTS_AT_ONCE)) {
      await this.call((client) => this.connection.insertDocuments(client, batch));
      if (batch.length === INSERTS_AT_ONCE) await turn();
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

  private async *pages<Row>(next: (client: Client, last: Row | undefined) => Promise<Row[]>): AsyncGenerator<Row[]> {
    for (let last: Row | undefined; ; await turn()) {
      const page = await this.call((client) => next(client, last));
      if (page.length === 0) return;
      last = page.at(-1);
      yield page;
    }
  }
}
