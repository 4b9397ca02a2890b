import { clip, positionAt } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { DatalogError, errorAt, show } from "../errors.ts";
import type { Place } from "./tree.ts";
import type { Diagnostic } from "./types.ts";

export function textAt(place: Place): string {
  return place.text.slice(place.start, place.end);
}

/** The text at a place, shortened to one line for a message. */
export function quote(place: Place): string {
  return clip(textAt(place).replace(/\s*\n\s*/g, " "));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function queryError(place: Place, code: string, problem: string, hint?: string): DatalogError {
  return errorAt(place, problem, { code, hint });
}

export function warningAt(place: Place, code: string, problem: string, hint?: string): Diagnostic {
  const { line, column } = positionAt(place.text, place.start);
  const message = `Line ${line}, column ${column}: ${problem}`;
  return { severity: "warning", code, message, hint, line, column, start: place.start, end: place.end };
}

/** Turns what a function threw into an error that points at its call. Limit errors and cancellations pass unchanged. */
export function failureAt(place: Place, thrown: unknown): unknown {
  if (!(thrown instanceof ExplorerError)) {
    const reason = thrown instanceof Error ? thrown.message : String(thrown);
    return errorAt(place, `${quote(place)} failed: ${reason}`, { code: "function-failed", cause: thrown });
  }
  if (thrown.kind !== "invalid") return thrown;
  const { code, hint, data } = thrown;
  const details = { code, hint, data, cause: thrown };
  // An error about one part of a pull pattern or a lookup ref keeps its message, and points at that part.
  const part = thrown instanceof DatalogError && thrown.form !== undefined ? show(thrown.form) : undefined;
  if (part === undefined) return errorAt(place, `in ${quote(place)}, ${thrown.message}`, details);
  const start = place.start + textAt(place).indexOf(part);
  const narrowed = start < place.start ? place : { text: place.text, start, end: start + part.length };
  return errorAt(narrowed, thrown.message, details);
}

/** Whether an error may be caused by particular rows, so that it could go away if another clause removed them first. */
export const isRowError = (error: unknown): boolean => error instanceof ExplorerError && error.kind === "invalid";
