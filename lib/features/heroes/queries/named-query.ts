import { LRUCache } from "lru-cache";
import { type Db, q } from "../../../datalog/index.ts";
import { type Edn, printEdn, toJson } from "../../../edn/index.ts";
import type { Source } from "./shapes.ts";

export interface QueryDefinition<Inputs extends readonly Edn[] = readonly Edn[]> {
  readonly name: string;
  readonly title: string;
  /** One line. */
  readonly doc: string;
  /** Carries its own rules, so that it runs anywhere as it stands. */
  readonly text: string;
  /** The inputs after `$` of a run that finds something in the bundled data. */
  readonly example: Inputs;
}

export interface NamedQuery<Inputs extends readonly Edn[], Result> extends QueryDefinition<Inputs> {
  /** Answers in JSON form: a keyword is its text, and a set an array. */
  run(db: Db, ...inputs: Inputs): Result;
  source(...inputs: Inputs): Source;
}

export function sourceOf(text: string, inputs: readonly Edn[]): Source {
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

const ANSWERS_KEPT = 16;

/** Keeps a function's latest answers for as long as their database value lives. Callers must not change them. */
export function memoizeByDb<Args extends readonly (string | number)[], Result extends object>(
  compute: (db: Db, ...args: Args) => Result,
): (db: Db, ...args: Args) => Result {
  const byDb = new WeakMap<Db, LRUCache<string, Result>>();
  return (db, ...args) => {
    const answers = byDb.get(db) ?? new LRUCache<string, Result>({ max: ANSWERS_KEPT });
    byDb.set(db, answers);
    const key = JSON.stringify(args);
    const answer = answers.get(key) ?? compute(db, ...args);
    answers.set(key, answer);
    return answer;
  };
}
