import { type Edn, ednEqual, type Form, positionAt, printEdn } from "../edn/index.ts";
import { type ErrorDetails, ExplorerError } from "../errors.ts";

export interface DatalogErrorDetails extends ErrorDetails {
  /** Offsets into the text at fault, from `start` up to, but without, `end`. */
  readonly start?: number;
  readonly end?: number;
  /** The piece of input at fault. */
  readonly form?: unknown;
}

export class DatalogError extends ExplorerError {
  override readonly name: string = "DatalogError";
  readonly start?: number;
  readonly end?: number;
  readonly form?: unknown;

  constructor(message: string, details: DatalogErrorDetails) {
    super(message, details);
    this.start = details.start;
    this.end = details.end;
    this.form = details.form;
  }
}

/** The error with its place in `text`: that of its `form` inside `within`, or else that of `within`. */
export function placeError(error: DatalogError, text: string, within: Form): DatalogError {
  const { start, end } = (error.form === undefined ? undefined : findForm(within, error.form as Edn)) ?? within;
  const { line, column } = positionAt(text, start);
  const { code, kind, hint, data, form, cause } = error;
  const details = { code, kind, hint, data, form, cause, line, column, start, end };
  return new DatalogError(`Line ${line}, column ${column}: ${error.message}`, details);
}

function findForm(form: Form, wanted: Edn): Form | undefined {
  if (ednEqual(form.value, wanted)) return form;
  for (const child of form.children) {
    const found = findForm(child, wanted);
    if (found) return found;
  }
  return undefined;
}

const LONGEST_SHOWN = 100;

/** Any value as it appears in a message: as EDN where it has that form, and cut short. */
export function show(value: unknown): string {
  let text: string;
  try {
    text = value === undefined ? "undefined" : printEdn(value);
  } catch (error) {
    if (!(error instanceof ExplorerError)) throw error;
    return typeof value === "function" ? "a function" : "a value with no EDN form";
  }
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}
