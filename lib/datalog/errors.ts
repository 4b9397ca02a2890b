import { clip, type Edn, ednEqual, EdnError, type Form, positionAt, printEdn } from "../edn/index.ts";
import { type ErrorDetails, ExplorerError } from "../support/errors.ts";

/** Where something was written: `text.slice(start, end)`. Rules given as an input have a text of their own. */
export interface Place {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

interface Details extends ErrorDetails {
  readonly start?: number;
  readonly end?: number;
  readonly form?: unknown;
}

/**
 * What the engine throws. It has a `code`, often a `hint`, and a `line` and `column` if the input was text.
 * @example
 * try {
 *   q("[:find ?x :where [?e :name]]", emptyDb());
 * } catch (error) {
 *   if (error instanceof DatalogError) console.log(error.code); // unbound-variable
 * }
 */
export class DatalogError extends ExplorerError {
  override readonly name: string = "DatalogError";
  /** The faulty part of the input is `text.slice(start, end)`. */
  readonly start?: number;
  readonly end?: number;
  /** @internal The piece of input at fault, by which `placeError` finds its place. */
  readonly form?: unknown;

  /** @internal */
  constructor(message: string, details: Details) {
    super(message, details);
    this.start = details.start;
    this.end = details.end;
    this.form = details.form;
  }
}

/** Converts an `EdnError` to a `DatalogError`, so that the engine's callers have only one class to catch. */
export function toDatalogError(error: unknown): unknown {
  if (!(error instanceof EdnError)) return error;
  const { code, kind, hint, line, column } = error;
  return new DatalogError(error.message, { code, kind, hint, line, column, cause: error });
}

export function nestingLimit(what: string, maxDepth: number, hint?: string): DatalogError {
  const message = `${what} nests more than ${maxDepth} deep (the MAX_NESTING limit).`;
  return new DatalogError(message, { code: "nesting-limit", kind: "limit", hint });
}

export function errorAt({ text, start, end }: Place, problem: string, details: Details): DatalogError {
  const { line, column } = positionAt(text, start);
  return new DatalogError(`Line ${line}, column ${column}: ${problem}`, { ...details, line, column, start, end });
}

/** Adds a position in `text` to an error: that of its `form` if `within` contains it, or else that of `within`. */
export function placeError(error: DatalogError, text: string, within: Form): DatalogError {
  const { code, kind, hint, data, form, cause } = error;
  const { start, end } = (form === undefined ? undefined : findForm(within, form as Edn)) ?? within;
  return errorAt({ text, start, end }, error.message, { code, kind, hint, data, form, cause });
}

function findForm(form: Form, wanted: Edn): Form | undefined {
  if (ednEqual(form.value, wanted)) return form;
  for (const child of form.children) {
    const found = findForm(child, wanted);
    if (found) return found;
  }
  return undefined;
}

/** Any value as it appears in a message: as EDN where it has that form, and cut short. */
export function show(value: unknown): string {
  try {
    return value === undefined ? "undefined" : clip(printEdn(value));
  } catch (error) {
    if (!(error instanceof EdnError)) throw error;
    return typeof value === "function" ? "a function" : "a value with no EDN form";
  }
}
