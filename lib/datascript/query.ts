import { hostQ } from "../datalog/host.ts";
import { type Edn, isRecord } from "../edn/index.ts";
import { Conn } from "./connection.ts";
import { Datom } from "./datom.ts";
import { checkDb, DB } from "./db.ts";
import { MAX_DEPTH } from "./pull.ts";
import { FUNCTIONS, withStringAttributes } from "./query-rewrite.ts";
import { fromEngine, NAME_ONLY, toEngine } from "./values.ts";

/** DataScript limits neither time, memory nor rows. */
const OPTIONS = {
  functions: FUNCTIONS,
  rewrite: withStringAttributes,
  timeoutMs: Infinity,
  maxMemoryBytes: Infinity,
  maxRows: Infinity,
  maxDepth: MAX_DEPTH,
};

/**
 * Runs a query, in EDN text. Pass one input for each item of `:in`, or only the database if there is no `:in`.
 * @example q('[:find ?name :where [_ "name" ?name]]', init_db([[1, "name", "Storm"]])) // => [["Storm"]]
 */
export function q<T = unknown[][]>(query: string, ...inputs: readonly unknown[]): T {
  /** What each converted input was, so that a function of the caller's is passed the caller's own object. */
  const originals = new Map<unknown, unknown>();
  const toArgument = (value: unknown): unknown => originals.get(value) ?? fromEngine(value, NAME_ONLY);
  const toInput = (value: unknown): Edn => {
    if (value instanceof Datom) return [value.e, value.a, toEngine(value.v), Math.abs(value.tx), value.tx > 0];
    if (value instanceof DB || value instanceof Conn || isCopyOfDb(value)) return checkDb(value).engine as never;
    if (typeof value !== "function") return toEngine(value, toInput);
    return ((...args: unknown[]) => toInput(Reflect.apply(value, undefined, args.map(toArgument)))) as never;
  };
  const converted = inputs.map(toInput);
  converted.forEach((input, at) => originals.set(input, inputs[at]));
  return fromEngine(hostQ(query, converted, OPTIONS), NAME_ONLY) as T;
}

/** What JSON or `structuredClone` makes of a database would otherwise be read as a map, and match nothing. */
const isCopyOfDb = (value: unknown): boolean => isRecord(value) && "schema" in value && "maxEntityId" in value;
