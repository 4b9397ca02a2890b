import { randomUUID } from "node:crypto";
import PQueue from "p-queue";
import { type Edn, printEdn } from "../edn/index.ts";
import { ExplorerError } from "../support/errors.ts";
import { MEGABYTE, type Settings } from "../support/settings.ts";

/** What the engine needs to keep one query within the limits. */
export interface QueryLimits {
  readonly timeoutMs: number;
  readonly maxMemoryBytes: number;
  readonly maxRows: number;
  readonly maxDepth: number;
  readonly signal: AbortSignal;
}

export function queryLimitsOf(settings: Settings): Omit<QueryLimits, "signal"> {
  return {
    timeoutMs: settings.QUERY_TIMEOUT_MS,
    maxMemoryBytes: settings.QUERY_MEMORY_MB * MEGABYTE,
    maxRows: settings.QUERY_MAX_ROWS,
    maxDepth: settings.MAX_NESTING,
  };
}

/** A query that runs or ran. Its inputs and result are never kept. */
export interface QueryRecord {
  readonly id: string;
  /** As it was given: EDN text or a parsed value. */
  readonly query: Edn;
  readonly startedAt: number;
  readonly finishedAt?: number;
  readonly status: "in-progress" | "completed" | "failed";
  readonly error?: { readonly code: string; readonly message: string };
}

const MAX_RECORDS = 20;
const RECENT_MS = 5 * 60_000;
const SLOWEST_MS = 24 * 60 * 60_000;
const MAX_RECORDED_QUERY_LENGTH = 64 * 1024;

const duration = ({ startedAt, finishedAt = startedAt }: QueryRecord): number => finishedAt - startedAt;
const within = (age: number) => (record: QueryRecord) => Date.now() - (record.finishedAt ?? 0) < age;

/** Runs users' queries a few at a time, refuses them when too many are waiting, and records the recent and slow ones. */
export class QueryQueue {
  private readonly settings: Settings;
  private readonly queue: PQueue;
  private readonly running = new Set<QueryRecord>();
  private latest: QueryRecord[] = [];
  private longest: QueryRecord[] = [];
  private refused = 0;

  constructor(settings: Settings) {
    this.settings = settings;
    this.queue = new PQueue({ concurrency: settings.QUERY_CONCURRENCY });
  }

  /** `timeoutMs` can shorten the configured time limit, never lengthen it. */
  async run<T>(
    { query, signal, timeoutMs = Infinity }: { query: Edn; signal: AbortSignal; timeoutMs?: number },
    execute: (limits: QueryLimits) => Promise<T>,
  ): Promise<T> {
    const { QUERY_CONCURRENCY, QUERY_QUEUE } = this.settings;
    if (this.queue.pending + this.queue.size >= QUERY_CONCURRENCY + QUERY_QUEUE) {
      this.refused++;
      throw new ExplorerError(
        `${QUERY_CONCURRENCY} queries are running (the QUERY_CONCURRENCY limit) ` +
          `and ${QUERY_QUEUE} are waiting (the QUERY_QUEUE limit).`,
        { code: "too-many-queries", kind: "unavailable", hint: "Try again shortly." },
      );
    }
    const configured = queryLimitsOf(this.settings);
    const limits = { ...configured, timeoutMs: Math.min(timeoutMs, configured.timeoutMs), signal };
    return this.queue.add(() => this.recorded(query, () => execute(limits)), { signal });
  }

  /** `refused` counts since the start. */
  counts(): { running: number; waiting: number; refused: number } {
    return { running: this.queue.pending, waiting: this.queue.size, refused: this.refused };
  }

  active(): QueryRecord[] {
    return [...this.running];
  }

  /** Newest first. */
  recent(): QueryRecord[] {
    return this.latest.filter(within(RECENT_MS));
  }

  /** Slowest first. */
  slowest(): QueryRecord[] {
    return this.longest.filter(within(SLOWEST_MS));
  }

  /** Drops every record. It is called after an eviction, because a query's text or error may quote the evicted data. */
  forget(): void {
    this.running.clear();
    this.latest = [];
    this.longest = [];
  }

  private async recorded<T>(query: Edn, execute: () => Promise<T>): Promise<T> {
    const record: QueryRecord = { id: randomUUID(), query: clip(query), startedAt: Date.now(), status: "in-progress" };
    this.running.add(record);
    try {
      const result = await execute();
      this.finish(record, { status: "completed" });
      return result;
    } catch (thrown) {
      const { code, message } = thrown instanceof ExplorerError ? thrown : { code: "internal", message: "Failed." };
      this.finish(record, { status: "failed", error: { code, message } });
      throw thrown;
    }
  }

  private finish(record: QueryRecord, outcome: Pick<QueryRecord, "status" | "error">): void {
    if (!this.running.delete(record)) return;
    const finished = { ...record, ...outcome, finishedAt: Date.now() };
    this.latest = [finished, ...this.latest].slice(0, MAX_RECORDS);
    this.longest = [finished, ...this.slowest()].sort((a, b) => duration(b) - duration(a)).slice(0, MAX_RECORDS);
  }
}

function clip(query: Edn): Edn {
  const text = typeof query === "string" ? query : printEdn(query);
  return text.length > MAX_RECORDED_QUERY_LENGTH ? `${text.slice(0, 1000)}…` : query;
}
