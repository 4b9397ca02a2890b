import type { Edn } from "../../edn/index.ts";
import type { Db } from "../db.ts";
import type { Shape } from "./tree.ts";

/** What a function may ask of the query that calls it. */
export interface CallContext {
  /** The query's `$`, or else its first database. Throws if it has none. */
  readonly db: Db;
  /** How deep a value, such as a pull, may nest. */
  readonly maxDepth: number;
  /** Call before building something large: throws if that many more bytes would break the memory limit. */
  reserve(bytes: number): void;
  /** Call during long work, with the number of small steps done: throws once the time is up. */
  spend(steps: number): void;
}

export type Comparison = "<" | "<=" | ">" | ">=";

export interface QueryFunction {
  /** The fewest and the most arguments. */
  readonly arity: readonly [least: number, most: number];
  readonly doc?: string;
  /** `args` is reused between calls. A source arrives as the database or collection itself. */
  call(args: readonly unknown[], context: CallContext): unknown;
  /** Promises a true result only if the arguments are in this order, which lets a scan skip the other values. */
  readonly comparison?: Comparison;
  /** May give different results for the same arguments, so none is reused. */
  readonly volatile?: boolean;
}

export interface Aggregate {
  /** The fewest and the most arguments before the variable. */
  readonly arity: readonly [least: number, most: number];
  readonly doc?: string;
  /** `values` is never empty, and is the callee's to reorder. */
  reduce(values: Edn[], parameters: readonly unknown[], context: CallContext): unknown;
}

type PlainFunction = (...args: never[]) => unknown;
export type PlainAggregate = (values: never[], ...parameters: never[]) => unknown;
export type HostFunction = PlainFunction | QueryFunction;

export interface QueryOptions {
  /** Functions and predicates by name. They hide built-ins of the same name, and are called once for equal arguments. */
  readonly functions?: Readonly<Record<string, PlainFunction>>;
  readonly aggregates?: Readonly<Record<string, PlainAggregate>>;
  /** 10,000 unless given. */
  readonly timeoutMs?: number;
  /** Working memory; 512 MB unless given. */
  readonly maxMemoryBytes?: number;
  /** Rows in the result; 1,000,000 unless given. */
  readonly maxRows?: number;
  /** Nesting of the query, a value or a pull; 200 unless given. */
  readonly maxDepth?: number;
  readonly signal?: AbortSignal;
}

export interface HostQueryOptions extends Omit<QueryOptions, "functions"> {
  readonly functions?: Readonly<Record<string, HostFunction>>;
  /** Stands for `$` wherever `:in` lists it, so that the inputs are only the others. */
  readonly db?: Db;
  /** Reads a string input as a keyword, an instant or a UUID where the query uses it as one: JSON has none. */
  readonly jsonInputs?: boolean;
  /** Adds `plan` to the result. */
  readonly explain?: boolean;
}

/** An error or a warning. `start` and `end` are offsets into the query's text. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
}

/** A step that ran many times, as those of a recursive rule do, shows its totals. */
export interface PlanStep {
  /** Such as `scan`, `lookup`, `filter`, `rule` or `sort`. */
  readonly operation: string;
  readonly clause: string;
  readonly estimatedRows: number;
  readonly actualRows: number;
  /** Includes the time of `steps`. */
  readonly timeMs: number;
  /** The steps inside a `not`, an `or` or a rule. */
  readonly steps: readonly PlanStep[];
}

export interface QueryResult<T = unknown> {
  /** In the shape that `:find` asks for: what `q` returns. */
  readonly result: T;
  readonly warnings: readonly Diagnostic[];
}

export interface HostQueryResult<T = unknown> extends QueryResult<T> {
  /** The same answer as a table, whatever its shape. */
  readonly rows: Edn[][];
  /** The names in `:keys`, or else each `:find` element as written. */
  readonly columns: readonly string[];
  readonly shape: Shape;
  readonly plan?: readonly PlanStep[];
}
