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

export class DatalogError extends ExplorerError {
  override readonly name: string = "DatalogError";
  /** Offsets into the text at fault, from `start` up to, but without, `end`. */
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

/** Turns a failure of the reader or the printer into the one kind of error that the engine's callers expect. */
export function asOwnError(error: unknown): unknown {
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

/** The error with its place in `text`: that of its `form` inside `within`, or else that of `within`. */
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
