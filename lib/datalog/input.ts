import { type Edn, type Form, parseEdn, parseForm, printEdn, type ReadOptions } from "../edn/index.ts";
import { Db } from "./db.ts";
import { asOwnError, DatalogError, placeError, show } from "./errors.ts";

export const readText = (text: string, options?: ReadOptions): Edn => withOwnErrors(() => parseEdn(text, options));
export const readForm = (text: string, options?: ReadOptions): Form => withOwnErrors(() => parseForm(text, options));
export const writeText = (value: unknown): string => withOwnErrors(() => printEdn(value));

function withOwnErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw asOwnError(error);
  }
}

/** Hands `use` the input, read first if it is EDN text. An error then gets its place in that text. */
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
