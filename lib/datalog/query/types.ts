import type { Edn } from "../../edn/index.ts";
import type { Db } from "../db.ts";

/** The form of a result: `:find ?a ?b`, `:find [?a ...]`, `:find [?a ?b]` or `:find ?a .`. */
export type Shape = "relation" | "collection" | "tuple" | "scalar";

/** What a function may ask of the query that calls it. */
export interface CallContext {
  /** The query's `$`, or else its first database. Throws if it has none. */
  readonly db: Db;
  /** How deep a value, such as a pull, may nest. */
  readonly maxDepth: number;
  /** Call before building something large: throws if that many more bytes would break the memory limit. */
  reserve(bytes: number): void;
  /** Like `reserve`, for memory that is not one value, and so may take up the whole limit. */
  reserveScratch(bytes: number): void;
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
  /** Declares that the result is true only for arguments in this order, so that a scan may skip the other values. */
  readonly comparison?: Comparison;
  /** Set if equal arguments can give different results, as with `rand`. Results are then never reused. */
  readonly volatile?: boolean;
  /**
   * The position of an argument for which, if two numbers or instants give the same result, so does every one between
   * them. The function is then called only near the edges of its steps.
   */
  readonly stepwiseIn?: number;
}

export interface Aggregate {
  /** The fewest and the most arguments before the variable. */
  readonly arity: readonly [least: number, most: number];
  readonly doc?: string;
  /** `values` is never empty, and may be reordered in place. */
  reduce(values: Edn[], parameters: readonly unknown[], context: CallContext): unknown;
}

type PlainFunction = (...args: never[]) => unknown;
export type PlainAggregate = (values: never[], ...parameters: never[]) => unknown;
export type HostFunction = PlainFunction | QueryFunction;

/**
 * Extra functions, limits and cancellation for one query.
 * @example const options: QueryOptions = { timeoutMs: 500, functions: { double: (n: number) => n * 2 } }
 */
export interface QueryOptions {
  /** Functions and predicates by name. They override built-ins, and may be called only once for equal arguments. */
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
  /** The database for `$`. The caller then leaves `$` out of the inputs. */
  readonly db?: Db;
  /**
   * Converts a string input to a keyword, an instant or a UUID where the query uses it as one. JSON lacks these types.
   */
  readonly jsonInputs?: boolean;
  /** Makes batches shorter than usual, so that a test on little data takes the paths that a lot of data would. */
  readonly batchRows?: number;
  /** Adds `plan` to the result. */
  readonly explain?: boolean;
}

/**
 * An error or a warning. `start` and `end` are offsets into the query's text.
 * @example
 * query("[:find ?e :where [?e :naem]]", [dbWith(emptyDb(), [{ name: "Storm" }])]).warnings[0].code
 * // => "unknown-attribute"
 */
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

/**
 * One step in the result of `explain`. A step that ran many times, as in a recursive rule, shows its totals.
 * @example const steps: readonly PlanStep[] = explain("[:find ?n :where [_ :name ?n]]", [emptyDb()])
 */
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

/**
 * What `query` and `queryAsync` return.
 * @example const { result, warnings }: QueryResult = query("[:find ?n :where [_ :name ?n]]", [emptyDb()])
 */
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
