import { setTimeout as sleep } from "node:timers/promises";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { collectGarbage } from "../../support/garbage.ts";
import { yieldToEventLoop } from "../batching.ts";
import { LOCK_WAIT_MS } from "./connection.ts";

type Driver = ReturnType<PrismaLibSql["createClient"]>;
type Transaction = Awaited<ReturnType<Driver["transaction"]>>;
type Statement = Parameters<Transaction["execute"]>[0];

/** SQLite's own wait for a lock blocks the event loop, so it is kept short and we retry asynchronously. */
const BLOCKING_WAIT_MS = 5;
const LONGEST_PAUSE_MS = 100;
const PRAGMAS = "PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 16777216";

/**
 * Prisma's libSQL adapter, changed to use one connection. By default it opens a new one for each transaction, without
 * our pragmas. The connection is replaced after any failure: a statement that hit a lock stays unfinished, and a later
 * COMMIT on that connection can appear to succeed without being durable.
 */
export class SqliteAdapter extends PrismaLibSql {
  private readonly begin: string;

  constructor(fileUrl: string, mode: "IMMEDIATE" | "DEFERRED") {
    super({ url: fileUrl, timeout: BLOCKING_WAIT_MS });
    this.begin = `BEGIN ${mode}`;
  }

  override createClient(config: Parameters<PrismaLibSql["createClient"]>[0]): Driver {
    const driver = super.createClient(config);
    const connection = new RetryingConnection(driver);
    driver.execute = (statement: Statement) => connection.executeWithRetry(statement);
    driver.transaction = () => connection.transaction(this.begin);
    return driver;
  }
}

/**
 * Forces a garbage collection, because libSQL 0.5 keeps a closed connection open until its statements are collected. If
 * this process reads the database's files before then, POSIX drops the connection's locks. Another process may then
 * truncate their shared memory, and this one dies of SIGBUS when it opens the store again.
 */
export async function releaseClosedConnections(): Promise<void> {
  collectGarbage();
  // Finalizers run on the next turn of the event loop.
  await yieldToEventLoop();
}

/** One SQLite connection that waits for locks without blocking, and reconnects after any failure. */
class RetryingConnection {
  private readonly driver: Driver;
  private readonly execute: Transaction["execute"];
  private state: "new" | "ready" | "failed" = "new";

  constructor(driver: Driver) {
    this.driver = driver;
    this.execute = driver.execute.bind(driver);
  }

  /** Runs a statement outside any transaction, waiting for locks. */
  async executeWithRetry(statement: Statement): ReturnType<Transaction["execute"]> {
    const deadline = Date.now() + LOCK_WAIT_MS;
    for (let pause = 2; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        if (this.state === "failed") await Promise.resolve(this.driver.reconnect());
        if (this.state !== "ready") await this.driver.executeMultiple(PRAGMAS);
        this.state = "ready";
        return await this.execute(statement);
      } catch (error) {
        this.state = "failed";
        if (!isBusy(error) || Date.now() > deadline) throw error;
        await sleep(pause * Math.random());
      }
    }
  }

  async transaction(begin: string): Promise<Transaction> {
    await this.executeWithRetry(begin);
    const execute: Transaction["execute"] = (statement) =>
      this.execute(statement).catch((error: unknown) => {
        this.state = "failed";
        throw error;
      });
    const rollback = async (): Promise<void> => {
      // This fails if SQLite has rolled back by itself, as it does on a full disk.
      await this.driver.executeMultiple("ROLLBACK").catch(() => (this.state = "failed"));
    };
    const commit = async (): Promise<void> => {
      await execute("COMMIT").catch(async (error: unknown) => {
        await rollback();
        throw error;
      });
    };
    // Prisma calls only these three methods of a transaction.
    return { execute, commit, rollback } as Transaction;
  }
}

function isBusy(error: unknown): boolean {
  return error instanceof Error && "code" in error && String(error.code).startsWith("SQLITE_BUSY");
}
