import { type Edn, type Form, parseEdn, parseForm, printEdn, type ReadOptions } from "../edn/index.ts";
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
  throw new DatalogError(`Expected a database, but found ${show(value)}.`, {
    code: "not-a-database",
    hint: "The database comes first. Get one from emptyDb, dbWith, or the dbAfter of transact.",
  });
}
