import { DEFAULT_MAX_DEPTH } from "../../edn/index.ts";
import { DatalogError } from "../errors.ts";
import { Arena } from "./arena.ts";
import type { HostQueryOptions } from "./types.ts";

const MEGABYTE = 1024 * 1024;
const DEFAULT_TIMEOUT_MS = 10_000;
const DEFAULT_MEMORY_BYTES = 512 * MEGABYTE;
const DEFAULT_MAX_ROWS = 1_000_000;
/** One value is built, hashed and compared without a pause, so it gets only a share of the memory. */
const VALUE_SHARE = 32;
/** However much memory a query gets, a value stays short of the longest string that JavaScript can make. */
const LARGEST_VALUE_BYTES = 128 * MEGABYTE;
/** How long an asynchronous run keeps the event loop. */
const SLICE_MS = 4;
/** Small steps, such as rows, between two looks at the clock. */
export const BATCH = 16_384;

/** Work that can pause: it yields when the budget asks it to, and returns its result at the end. */
export type Task<T> = Generator<void, T, void>;

const figure = (count: number): string => count.toLocaleString("en-US", { maximumFractionDigits: 2 });

function limitError(code: string, problem: string, [option, setting]: [string, string], hint: string): DatalogError {
  const message = `${problem} (the setting ${setting}, or the option ${option}).`;
  return new DatalogError(message, { code, kind: "limit", hint, data: { setting, option } });
}

export function tooComplex(problem: string): DatalogError {
  const hint = "Pass long lists of values as a collection input.";
  return new DatalogError(`The query ${problem}.`, { code: "query-too-complex", kind: "limit", hint });
}

/** What one run of a query may still use. */
export class Budget {
  readonly maxDepth: number;
  readonly maxValueBytes: number;
  /** Bytes of intermediate rows. Whoever knows that some are garbage sets it back. */
  scratch = 0;
  /** Bytes that stay until the run ends. */
  private kept = 0;
  private readonly arena = new Arena();
  private fuel = BATCH;
  private pauseWanted = false;
  private sliceEnd: number;
  private readonly deadline: number;
  private readonly timeoutMs: number;
  private readonly maxBytes: number;
  private readonly maxRows: number;
  private readonly signal: AbortSignal | undefined;

  constructor(options: HostQueryOptions, pauses: boolean) {
    const now = performance.now();
    this.timeoutMs = options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    this.maxBytes = options.maxMemoryBytes ?? DEFAULT_MEMORY_BYTES;
    this.maxValueBytes = Math.min(this.maxBytes / VALUE_SHARE, LARGEST_VALUE_BYTES);
    this.maxRows = options.maxRows ?? DEFAULT_MAX_ROWS;
    this.maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
    this.signal = options.signal;
    this.deadline = now + this.timeoutMs;
    this.sliceEnd = pauses ? now + SLICE_MS : Infinity;
    if (this.signal?.aborted) this.check();
  }

  spend(steps: number): void {
    if ((this.fuel -= steps) <= 0) this.check();
  }

  /** As `spend`, and says whether the caller should yield. */
  due(steps: number): boolean {
    if ((this.fuel -= steps) <= 0) this.check();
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
      if (this.due((to - from) * weight)) yield;
    }
  }

  /** A new column of zeros, counted as scratch unless it is lasting. */
  ints(length: number, lasting = false): Int32Array {
    if (lasting) this.keep(length * Int32Array.BYTES_PER_ELEMENT);
    else this.hold(length * Int32Array.BYTES_PER_ELEMENT);
    return this.arena.ints(length);
  }

  /** Ends the run: no column may be read afterwards. */
  release(): void {
    this.arena.release();
  }

  hold(bytes: number): void {
    this.expect(bytes);
    this.scratch += bytes;
  }

  keep(bytes: number): void {
    this.expect(bytes);
    this.kept += bytes;
  }

  /** Throws unless this many more bytes would fit. */
  expect(bytes: number): void {
    if (this.kept + this.scratch + bytes <= this.maxBytes) return;
    const problem = `The query needs more memory than its limit of ${figure(this.maxBytes / MEGABYTE)} MB`;
    const hint = "Look for clauses that share no variable, or for a rule that never stops making new values.";
    throw limitError("memory-limit", problem, ["maxMemoryBytes", "QUERY_MEMORY_MB"], hint);
  }

  /** Throws unless a single value of this size is allowed. */
  expectValue(bytes: number): void {
    if (bytes <= this.maxValueBytes) return this.expect(bytes);
    const most = `${figure(this.maxValueBytes / MEGABYTE)} MB, which is 1/${VALUE_SHARE} of the memory limit`;
    const problem = `A value in the query would take more than ${most}`;
    throw limitError("memory-limit", problem, ["maxMemoryBytes", "QUERY_MEMORY_MB"], "Make the value smaller.");
  }

  expectRows(rows: number): void {
    if (rows <= this.maxRows) return;
    const problem = `The answer has ${figure(rows)} rows, more than the limit of ${figure(this.maxRows)}`;
    throw limitError("row-limit", problem, ["maxRows", "QUERY_MAX_ROWS"], "Add a :limit, a filter or an aggregate.");
  }

  private check(): void {
    this.fuel = BATCH;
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
    const problem = `The query ran longer than its limit of ${figure(this.timeoutMs)} ms`;
    const hint = "Explain a smaller version to find the slow step.";
    throw limitError("time-limit", problem, ["timeoutMs", "QUERY_TIMEOUT_MS"], hint);
  }
}
