import { LRUCache } from "lru-cache";
import { type Db, q } from "../../../datalog/index.ts";
import { type Edn, printEdn, toJson } from "../../../edn/index.ts";
import type { QuerySource } from "./shapes.ts";

export interface QueryDefinition<Inputs extends readonly Edn[] = readonly Edn[]> {
  readonly name: string;
  readonly title: string;
  /** One line. */
  readonly doc: string;
  /** The query as EDN. It includes its rules, so that it can be pasted into the workbench as it is. */
  readonly text: string;
  /** Example inputs, without `$`, for which the query finds something in the bundled data. */
  readonly example: Inputs;
}

export interface NamedQuery<Inputs extends readonly Edn[], Result> extends QueryDefinition<Inputs> {
  /** Answers in JSON form: a keyword is its text, and a set an array. */
  run(db: Db, ...inputs: Inputs): Result;
  source(...inputs: Inputs): QuerySource;
}

export function sourceOf(text: string, inputs: readonly Edn[]): QuerySource {
  return inputs.length === 0 ? { query: text } : { query: text, args: printEdn(inputs) };
}

export function defineQuery<Inputs extends readonly Edn[], Result>(
  definition: QueryDefinition<Inputs>,
): NamedQuery<Inputs, Result> {
  const text = definition.text.trim();
  return {
    ...definition,
    text,
    run: (db, ...inputs) => toJson(q(text, db, ...inputs)) as Result,
    source: (...inputs) => sourceOf(text, inputs),
  };
}

const RESULTS_KEPT = 16;

/**
 * Caches a function's latest results for each database value, until that value is garbage-collected. Callers must not
 * change them.
 */
export function memoizeByDb<Args extends readonly (string | number)[], Result extends object>(
  compute: (db: Db, ...args: Args) => Result,
): (db: Db, ...args: Args) => Result {
  const byDb = new WeakMap<Db, LRUCache<string, Result>>();
  return (db, ...args) => {
    const results = byDb.get(db) ?? new LRUCache<string, Result>({ max: RESULTS_KEPT });
    byDb.set(db, results);
    const key = JSON.stringify(args);
    const result = results.get(key) ?? compute(db, ...args);
    results.set(key, result);
    return result;
  };
}
