import { setImmediate } from "node:timers/promises";
import type { CallContext } from "../../../datalog/host.ts";
import { type Edn, isMap, isRecord, isSet, mapEntries, sequenceItems, Tagged } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { Opaque } from "./opaque.ts";

interface BudgetLimits {
  readonly timeoutMs: number;
  readonly maxDepth: number;
}

interface ValueSize {
  /** Roughly the length of the value's text. A part that occurs twice counts twice. */
  readonly size: number;
  readonly depth: number;
  /** False if it holds a function or a database, which cannot be stored. */
  readonly isData: boolean;
}

const MAX_STEPS = 1_000_000;
const MAX_VALUE_BYTES = 16 * 1024 * 1024;
const STEPS_PER_YIELD = 10_000;
/** Allocating or reading this many bytes costs one step, so the limit on steps also limits total memory. */
const BYTES_PER_STEP = 128;
const BYTES_PER_ITEM = 8;

const ATOM: ValueSize = { size: BYTES_PER_ITEM, depth: 0, isData: true };

export function overBudget(problem: string, code: string): ExplorerError {
  return new ExplorerError(`The transaction's functions ${problem}.`, { code, kind: "limit" });
}

/** Limits the steps, time and memory of all the function calls in one transaction. */
export class FunctionBudget {
  readonly maxDepth: number;
  /** What the engine's built-in functions are called with. One of their steps is charged as one byte. */
  readonly context: CallContext;
  private readonly timeoutMs: number;
  private readonly started = performance.now();
  private readonly measures = new WeakMap<object, ValueSize>();
  private steps = 0;
  private nextYield = STEPS_PER_YIELD;

  constructor({ timeoutMs, maxDepth }: BudgetLimits) {
    this.timeoutMs = timeoutMs;
    this.maxDepth = maxDepth;
    this.context = {
      maxDepth,
      reserve: (bytes) => this.reserve(bytes),
      reserveScratch: (bytes) => this.reserve(bytes),
      spend: (steps) => this.spendBytes(steps),
      get db(): never {
        throw new Error("The library holds no function that reads a database.");
      },
    };
  }

  get remainingMs(): number {
    return this.timeoutMs - (performance.now() - this.started);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw overBudget(`took more than ${MAX_STEPS} steps`, "step-limit");
  }

  spendBytes(bytes: number): void {
    this.spend(bytes / BYTES_PER_STEP);
  }

  /**
   * Call at the start of every call and loop iteration. It checks the limits, and sometimes lets other requests run.
   */
  async step(): Promise<void> {
    this.spend(1);
    if (this.remainingMs < 0)
      throw overBudget(`ran over ${this.timeoutMs} ms (the QUERY_TIMEOUT_MS limit)`, "time-limit");
    if (this.steps < this.nextYield) return;
    this.nextYield = this.steps + STEPS_PER_YIELD;
    await setImmediate();
  }

  reserve(bytes: number): void {
    if (bytes > MAX_VALUE_BYTES) throw overBudget(`made a value of more than ${MAX_VALUE_BYTES} bytes`, "memory-limit");
  }

  /** Charges steps for the parts of a value not seen before, and throws if it is too large or too deep. */
  charge<T extends Edn>(value: T): T {
    const { size, depth } = this.measure(value);
    if (typeof value === "string") this.spendBytes(size);
    this.reserve(size);
    if (depth <= this.maxDepth) return value;
    throw overBudget(`nested a value more than ${this.maxDepth} deep (the MAX_NESTING limit)`, "nesting-limit");
  }

  measure(value: Edn): ValueSize {
    if (typeof value === "string") return { ...ATOM, size: ATOM.size + value.length };
    if (typeof value === "bigint") return { ...ATOM, size: ATOM.size + value.toString(16).length };
    if (typeof value !== "object" || value === null) return ATOM;
    if (value instanceof Opaque) return { ...ATOM, isData: false };
    const known = this.measures.get(value);
    if (known) return known;
    const parts = partsOf(value);
    if (!parts) return "text" in value ? this.measure(value.text) : ATOM;
    this.spendBytes(parts.length * BYTES_PER_ITEM);
    let { size, depth, isData } = ATOM;
    for (const part of parts) {
      const inner = this.measure(part);
      size += inner.size;
      depth = Math.max(depth, inner.depth);
      isData &&= inner.isData;
    }
    const measure = { size, depth: depth + 1, isData };
    this.measures.set(value, measure);
    return measure;
  }
}

function partsOf(value: Edn): readonly Edn[] | undefined {
  if (isRecord(value)) return Object.entries(value).flat(1);
  if (isMap(value)) return mapEntries(value).flat(1);
  return isSet(value) ? [...value] : value instanceof Tagged ? [value.value] : sequenceItems(value);
}
