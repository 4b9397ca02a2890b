import {
  type Edn,
  type EdnMap,
  type Form,
  isRecord,
  parseEdn,
  parseForm,
  printEdn,
  type ReadOptions,
} from "../edn/index.ts";
import { Db } from "./db.ts";
import { toDatalogError, DatalogError, placeError, show } from "./errors.ts";

export const readText = (text: string, options?: ReadOptions): Edn => withDatalogErrors(() => parseEdn(text, options));
export const readForm = (text: string, options?: ReadOptions): Form =>
  withDatalogErrors(() => parseForm(text, options));
export const writeText = (value: unknown): string => withDatalogErrors(() => printEdn(value));

function withDatalogErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw toDatalogError(error);
  }
}

/**
 * Calls `use` with the input, parsed first if it is EDN text. Errors from `use` then get a line and column in that
 * text.
 */
export function withInput<T>(input: unknown, use: (data: unknown) => T, options?: ReadOptions): T {
  if (typeof input !== "string") return use(input);
  const data = readText(input, options);
  try {
    return use(data);
  } catch (error) {
    throw error instanceof DatalogError ? placeError(error, input, parseForm(input, options)) : error;
  }
}

export function checkDb(value: unknown): Db {
  if (value instanceof Db) return value;
  throw notADatabase(value, "The database comes first. Get one from emptyDb, dbWith, or the dbAfter of transact.");
}

/**
 * A query may read a map as pairs of a key and a value. Throws if the map was meant to be a database instead: if it is
 * a copy of one, holds one, or is matched against a pattern that no pair fits.
 */
export function checkMapSource(map: EdnMap, patternLength: number): void {
  const holdsDb = isRecord(map) && Object.values<unknown>(map).some((value) => value instanceof Db);
  if (!holdsDb && !isCopyOfDb(map) && patternLength <= 2) return;
  throw notADatabase(map, "Get one from emptyDb, dbWith, or the dbAfter of transact.");
}

/** Whether the value is what `JSON.parse`, `structuredClone` or a spread makes of a database. */
const isCopyOfDb = (value: unknown): boolean => isRecord(value) && "indexes" in value && "maxTx" in value;

function notADatabase(value: unknown, hint: string): DatalogError {
  const isCopy = isCopyOfDb(value);
  return new DatalogError(`Expected a database, but found ${isCopy ? "a copy of one's fields" : show(value)}.`, {
    code: "not-a-database",
    hint: isCopy ? "JSON and structuredClone cannot carry a database. Use saveDb and loadDb." : hint,
  });
}
