import type { Edn } from "../../edn/index.ts";
import { compile, type CompileOptions } from "./compile.ts";
import { runPreparedResultOnly, runPrepared, runPreparedAsync } from "./execute.ts";
import type { HostQueryOptions, HostQueryResult, PlanStep, QueryOptions, QueryResult } from "./types.ts";

/**
 * A query as EDN text, as parsed EDN, or as plain JavaScript in which `"?e"` is a variable and `":name"` a keyword.
 * @example const names: QueryInput = { find: ["?name"], where: [["?e", ":name", "?name"]] }
 */
export type QueryInput = string | Edn | readonly unknown[] | Readonly<Record<string, unknown>>;

const DEFAULTS: QueryOptions = {};

/**
 * Runs a query and returns its result. Pass one input for each item of `:in`, or only the database if there is no
 * `:in`.
 * @example q("[:find ?name :where [_ :name ?name]]", dbWith(emptyDb(), [{ name: "Storm" }])) // => [["Storm"]]
 */
export function q<T = Edn[][]>(query: QueryInput, ...inputs: readonly unknown[]): T {
  return hostQ(query, inputs, DEFAULTS) as T;
}

/** Like `q`, with options. It is not part of the public API. */
export function hostQ(query: QueryInput, inputs: readonly unknown[], options: CompileOptions): unknown {
  const [program, all] = compile(query, inputs, options);
  return runPreparedResultOnly(program, all, options);
}

/**
 * Like `q`, but takes options and also returns any warnings.
 * @example
 * query("[:find ?y . :in ?x :where [(inc ?x) ?y]]", [1], { timeoutMs: 500 })
 * // => { result: 2, warnings: [] }
 */
export function query<T = Edn[][]>(
  query: QueryInput,
  inputs: readonly unknown[] = [],
  options = DEFAULTS,
): QueryResult<T> {
  const { result, warnings } = hostQuery<T>(query, inputs, options);
  return { result, warnings };
}

/**
 * Like `query`, but yields to the event loop every few milliseconds, so that `options.signal` can cancel it.
 * @example (await queryAsync("[:find ?x . :in ?x]", [1], { signal: AbortSignal.timeout(5000) })).result // => 1
 */
export async function queryAsync<T = Edn[][]>(
  query: QueryInput,
  inputs: readonly unknown[] = [],
  options = DEFAULTS,
): Promise<QueryResult<T>> {
  const { result, warnings } = await hostQueryAsync<T>(query, inputs, options);
  return { result, warnings };
}

/**
 * Runs a query and returns its steps, each with its estimated rows, its actual rows and its time.
 * @example
 * explain("[:find ?n :where [_ :name ?n]]", [dbWith(emptyDb(), [{ name: "Storm" }])])[0].operation
 * // => "scan"
 */
export function explain(query: QueryInput, inputs: readonly unknown[] = [], options = DEFAULTS): readonly PlanStep[] {
  return hostQuery(query, inputs, { ...options, explain: true }).plan ?? [];
}

/** Like `query`, with the extra options and result fields that the server uses. It is not part of the public API. */
export function hostQuery<T = Edn[][]>(
  query: QueryInput,
  inputs: readonly unknown[],
  options: HostQueryOptions = DEFAULTS,
): HostQueryResult<T> {
  return runPrepared(...compile(query, inputs, options), options);
}

export async function hostQueryAsync<T = Edn[][]>(
  query: QueryInput,
  inputs: readonly unknown[],
  options: HostQueryOptions = DEFAULTS,
): Promise<HostQueryResult<T>> {
  return runPreparedAsync(...compile(query, inputs, options), options);
}
