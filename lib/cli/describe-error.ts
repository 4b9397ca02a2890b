import { ExplorerError } from "../support/errors.ts";

/** One line for an error that we raised on purpose; the stack for a bug. */
export function describeError(thrown: unknown): string {
  if (thrown instanceof ExplorerError) {
    // Strip control characters: the message may quote a file, which could hold terminal escape sequences.
    return ["Error:", thrown.message, thrown.hint ?? []]
      .flat()
      .join(" ")
      .replace(/[^\P{Cc}\n]+/gu, " ");
  }
  return thrown instanceof Error ? (thrown.stack ?? thrown.message) : String(thrown);
}
