import { setImmediate } from "node:timers/promises";
import type { CallContext } from "../../../datalog/host.ts";
import { type Edn, isMap, isRecord, isSet, mapEntries, sequenceItems, Tagged } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { Opaque } from "./values.ts";

interface BudgetLimits {
  readonly timeoutMs: number;
  readonly maxDepth: number;
}

interface Measure {
  /** About the bytes of its text. A part that occurs twice counts twice, as it would when printed or compared. */
  readonly size: number;
  readonly depth: number;
  readonly isData: boolean;
}

const MAX_STEPS = 1_000_000;
const MAX_VALUE_BYTES = 16 * 1024 * 1024;
const STEPS_A_TURN = 10_000;
/** Making or reading this many bytes costs a step, so the steps bound memory as well. */
const BYTES_A_STEP = 128;
const BYTES_AN_ITEM = 8;

const ATOM: Measure = { size: BYTES_AN_ITEM, depth: 0, isData: true };

export function overBudget(problem: string, code: string): ExplorerError {
  return new ExplorerError(`The transaction's functions ${problem}.`, { code, kind: "limit" });
}

/** What all the function calls of one transaction may use together. */
export class Budget {
  readonly maxDepth: number;
  /** For the engine's built-in functions, whose steps are much smaller than ours. */
  readonly context: CallContext;
  private readonly timeoutMs: number;
  private readonly started = performance.now();
  private readonly measures = new WeakMap<object, Measure>();
  private steps = 0;
  private nextTurn = STEPS_A_TURN;

  constructor({ timeoutMs, maxDepth }: BudgetLimits) {
    this.timeoutMs = timeoutMs;
    this.maxDepth = maxDepth;
    this.context = {
      maxDepth,
      reserve: (bytes) => this.reserve(bytes),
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
    this.spend(bytes / BYTES_A_STEP);
  }

  /** For the start of every call and loop. Now and then it lets other requests run. */
  async step(): Promise<void> {
    this.spend(1);
    if (this.remainingMs < 0)
      throw overBudget(`ran over ${this.timeoutMs} ms (the QUERY_TIMEOUT_MS limit)`, "time-limit");
    if (this.steps < this.nextTurn) return;
    this.nextTurn = this.steps + STEPS_A_TURN;
    await setImmediate();
  }

  reserve(bytes: number): void {
    if (bytes > MAX_VALUE_BYTES) throw overBudget(`made a value of more than ${MAX_VALUE_BYTES} bytes`, "memory-limit");
  }

  /** Pays for the new parts of a value, and refuses one too large or too deep to work with. */
  admit<T extends Edn>(value: T): T {
    const { size, depth } = this.measure(value);
    if (typeof value === "string") this.spendBytes(size);
    this.reserve(size);
    if (depth <= this.maxDepth) return value;
    throw overBudget(`nested a value more than ${this.maxDepth} deep (the MAX_NESTING limit)`, "nesting-limit");
  }

  measure(value: Edn): Measure {
    if (typeof value === "string") return { ...ATOM, size: ATOM.size + value.length };
    if (typeof value === "bigint") return { ...ATOM, size: ATOM.size + value.toString(16).length };
    if (typeof value !== "object" || value === null) return ATOM;
    if (value instanceof Opaque) return { ...ATOM, isData: false };
    const known = this.measures.get(value);
    if (known) return known;
    const parts = partsOf(value);
    if (!parts) return "text" in value ? this.measure(value.text) : ATOM;
    this.spendBytes(parts.length * BYTES_AN_ITEM);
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
