import type { Edn } from "../../edn/index.ts";
import { compile } from "./compile.ts";
import { answerPrepared, runPrepared, runPreparedAsync } from "./execute.ts";
import type { HostQueryOptions, HostQueryResult, PlanStep, QueryOptions, QueryResult } from "./types.ts";

/** EDN text, a value from `parseEdn`, or plain arrays and objects in which `"?e"` is a variable and `":name"` a keyword. */
export type QueryInput = string | Edn | readonly unknown[] | Readonly<Record<string, unknown>>;

const DEFAULTS: QueryOptions = {};

/** Answers a query. There is an input for each item of `:in`, or just the database if it has none. */
export function q<T = Edn[][]>(query: QueryInput, ...inputs: readonly unknown[]): T {
  const [program, all] = compile(query, inputs, DEFAULTS);
  return answerPrepared(program, all, DEFAULTS) as T;
}

/** As `q`, with options, and with any warnings. */
export function query<T = Edn[][]>(
  query: QueryInput,
  inputs: readonly unknown[] = [],
  options = DEFAULTS,
): QueryResult<T> {
  const { result, warnings } = hostQuery<T>(query, inputs, options);
  return { result, warnings };
}

/** As `query`, but lets other work run every few milliseconds, so that `options.signal` can stop it. */
export async function queryAsync<T = Edn[][]>(
  query: QueryInput,
  inputs: readonly unknown[] = [],
  options = DEFAULTS,
): Promise<QueryResult<T>> {
  const { result, warnings } = await hostQueryAsync<T>(query, inputs, options);
  return { result, warnings };
}

/** Runs a query and tells how: each step with its estimated and actual rows, and its time. */
export function explain(query: QueryInput, inputs: readonly unknown[] = [], options = DEFAULTS): readonly PlanStep[] {
  return hostQuery(query, inputs, { ...options, explain: true }).plan ?? [];
}

/** As `query`, with the options and the table that the layers above need. */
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
