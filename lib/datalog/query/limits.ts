import type { Task } from "../../support/task.ts";
import { DEFAULT_MAX_DEPTH } from "../../edn/index.ts";
import { DatalogError } from "../errors.ts";
import { Arena } from "./arena.ts";
import type { HostQueryOptions } from "./types.ts";

const MEGABYTE = 1024 * 1024;
const DEFAULT_TIMEOUT_MS = 10_000;
const DEFAULT_MEMORY_BYTES = 512 * MEGABYTE;
const DEFAULT_MAX_ROWS = 1_000_000;
/** A single value may use 1/32 of the memory limit, because building, hashing or comparing it cannot be paused. */
const VALUE_SHARE = 32;
/** However much memory a query gets, a value stays short of the longest string that JavaScript can make. */
const MAX_VALUE_BYTES = 128 * MEGABYTE;
/** How long an asynchronous query runs before it yields to the event loop. */
const SLICE_MS = 4;
/** The number of small steps, such as rows, between two checks of the clock and the abort signal. */
export const BATCH = 16_384;

const formatNumber = (count: number): string => count.toLocaleString("en-US", { maximumFractionDigits: 2 });

function limitError(code: string, problem: string, [option, setting]: [string, string], hint: string): DatalogError {
  const message = `${problem} (the setting ${setting}, or the option ${option}).`;
  return new DatalogError(message, { code, kind: "limit", hint, data: { setting, option } });
}

export function tooComplex(problem: string): DatalogError {
  const hint = "Pass long lists of values as a collection input.";
  return new DatalogError(`The query ${problem}.`, { code: "query-too-complex", kind: "limit", hint });
}

/** Enforces one query's limits on time, memory and rows, and tells an asynchronous query when to pause. */
export class Budget {
  readonly maxDepth: number;
  readonly maxValueBytes: number;
  readonly maxBytes: number;
  /** The bytes of the rows that are being kept. A subquery that has ended restores the value from before it. */
  scratch = 0;
  /** The bytes that stay allocated until the query ends. */
  private lastingBytes = 0;
  private readonly arena = new Arena();
  private stepsUntilCheck = BATCH;
  private pauseWanted = false;
  private sliceEnd: number;
  private readonly deadline: number;
  private readonly timeoutMs: number;
  private readonly maxRows: number;
  private readonly signal: AbortSignal | undefined;

  constructor(options: HostQueryOptions, pauses: boolean) {
    const now = performance.now();
    this.timeoutMs = options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    this.maxBytes = options.maxMemoryBytes ?? DEFAULT_MEMORY_BYTES;
    this.maxValueBytes = Math.min(this.maxBytes / VALUE_SHARE, MAX_VALUE_BYTES);
    this.maxRows = options.maxRows ?? DEFAULT_MAX_ROWS;
    this.maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
    this.signal = options.signal;
    this.deadline = now + this.timeoutMs;
    this.sliceEnd = pauses ? now + SLICE_MS : Infinity;
    if (this.signal?.aborted) this.check();
  }

  /** Counts work done. After each BATCH of steps, throws if the query has timed out or been cancelled. */
  spend(steps: number): void {
    if ((this.stepsUntilCheck -= steps) <= 0) this.check();
  }

  /** Like `spend`, but also returns whether the caller should yield to the event loop. */
  shouldYield(steps: number): boolean {
    if ((this.stepsUntilCheck -= steps) <= 0) this.check();
    return this.pauseWanted;
  }

  resume(): void {
    this.pauseWanted = false;
    this.sliceEnd = performance.now() + SLICE_MS;
    this.check();
  }

  /** Runs `work` over the rows from 0 to `size`, a batch at a time. A row costs `weight` steps. */
  *batches(size: number, work: (from: number, to: number) => void, weight = 1): Task<void> {
    const length = Math.ceil(BATCH / weight);
    for (let from = 0; from < size; from += length) {
      const to = Math.min(size, from + length);
      work(from, to);
      if (this.shouldYield((to - from) * weight)) yield;
    }
  }

  /** Whether half of the memory is used, so that whatever only saves time should be given up. */
  get isTight(): boolean {
    return 2 * (this.lastingBytes + this.scratch) > this.maxBytes;
  }

  /** Allocates a column of zeros, and charges it as scratch memory. */
  ints(length: number): Int32Array {
    this.chargeScratch(length * Int32Array.BYTES_PER_ELEMENT);
    return this.arena.ints(length);
  }

  /** Takes back the charge for a column that has been replaced. Whoever still holds it may go on reading it. */
  free(column: Int32Array): void {
    this.scratch -= column.byteLength;
  }

  /** Frees the columns for the next query. None may be read afterwards. */
  release(): void {
    this.arena.release();
  }

  chargeScratch(bytes: number): void {
    this.expect(bytes);
    this.scratch += bytes;
  }

  chargeLasting(bytes: number): void {
    this.expect(bytes);
    this.lastingBytes += bytes;
  }

  /** Throws unless this many more bytes would fit. */
  expect(bytes: number): void {
    if (this.lastingBytes + this.scratch + bytes <= this.maxBytes) return;
    const problem = `The query needs more memory than its limit of ${formatNumber(this.maxBytes / MEGABYTE)} MB`;
    const hint = "Look for clauses that share no variable, or for a rule that never stops making new values.";
    throw limitError("memory-limit", problem, ["maxMemoryBytes", "QUERY_MEMORY_MB"], hint);
  }

  /** Throws unless a single value of this size is allowed. */
  expectValue(bytes: number): void {
    if (bytes <= this.maxValueBytes) return this.expect(bytes);
    const most = `${formatNumber(this.maxValueBytes / MEGABYTE)} MB, which is 1/${VALUE_SHARE} of the memory limit`;
    const problem = `A value in the query would take more than ${most}`;
    throw limitError("memory-limit", problem, ["maxMemoryBytes", "QUERY_MEMORY_MB"], "Make the value smaller.");
  }

  expectRows(rows: number): void {
    if (rows <= this.maxRows) return;
    const problem = `The answer has ${formatNumber(rows)} rows, more than the limit of ${formatNumber(this.maxRows)}`;
    throw limitError("row-limit", problem, ["maxRows", "QUERY_MAX_ROWS"], "Add a :limit, a filter or an aggregate.");
  }

  private check(): void {
    this.stepsUntilCheck = BATCH;
    if (this.signal?.aborted) {
      throw new DatalogError("The query was cancelled.", {
        code: "query-cancelled",
        kind: "cancelled",
        cause: this.signal.reason,
      });
    }
    const now = performance.now();
    if (now >= this.sliceEnd) this.pauseWanted = true;
    if (now <= this.deadline) return;
    const problem = `The query ran longer than its limit of ${formatNumber(this.timeoutMs)} ms`;
    const hint = "Explain a smaller version to find the slow step.";
    throw limitError("time-limit", problem, ["timeoutMs", "QUERY_TIMEOUT_MS"], hint);
  }
}
