import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { turn } from "../pacing.ts";
import { LOCK_WAIT_MS } from "./connection.ts";

type Driver = ReturnType<PrismaLibSql["createClient"]>;
type Transaction = Awaited<ReturnType<Driver["transaction"]>>;
type Statement = Parameters<Transaction["execute"]>[0];

/** SQLite's own wait for a lock stops the event loop, so it is short and the rest of the wait is ours. */
const BLOCKING_WAIT_MS = 5;
const LONGEST_PAUSE_MS = 100;
const PRAGMAS = "PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 16777216";

/**
 * Prisma's libSQL adapter, kept on one connection. Left alone it opens another for each transaction and forgets the
 * pragmas. A connection is replaced after any failure: a statement that met a lock stays unfinished, and with it in
 * place a later COMMIT can seem to succeed and not be durable.
 */
export class SqliteAdapter extends PrismaLibSql {
  private readonly begin: string;

  constructor(fileUrl: string, mode: "IMMEDIATE" | "DEFERRED") {
    super({ url: fileUrl, timeout: BLOCKING_WAIT_MS });
    this.begin = `BEGIN ${mode}`;
  }

  override createClient(config: Parameters<PrismaLibSql["createClient"]>[0]): Driver {
    const driver = super.createClient(config);
    const link = new Link(driver);
    driver.execute = (statement: Statement) => link.patiently(statement);
    driver.transaction = () => link.transaction(this.begin);
    return driver;
  }
}

/**
 * libSQL 0.5 keeps a closed connection open until its statements are garbage collected. Meanwhile, if this process so
 * much as reads the files, POSIX drops the connection's locks. Another process may then truncate the memory they share,
 * and this one dies of SIGBUS when it opens the store again.
 */
export async function releaseClosedConnections(): Promise<void> {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
  // Finalizers run on the next turn of the event loop.
  await turn();
}

class Link {
  private readonly driver: Driver;
  private readonly execute: Transaction["execute"];
  private state: "new" | "ready" | "failed" = "new";

  constructor(driver: Driver) {
    this.driver = driver;
    this.execute = driver.execute.bind(driver);
  }

  /** Runs a statement outside any transaction, waiting for locks. */
  async patiently(statement: Statement): ReturnType<Transaction["execute"]> {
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
    await this.patiently(begin);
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
    // Prisma uses no more of a transaction than these.
    return { execute, commit, rollback } as Transaction;
  }
}

function isBusy(error: unknown): boolean {
  return error instanceof Error && "code" in error && String(error.code).startsWith("SQLITE_BUSY");
}
