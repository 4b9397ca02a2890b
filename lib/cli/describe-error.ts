import { ExplorerError } from "../errors.ts";

/** One line for an error that we raised on purpose; the stack for a bug. */
export function describeError(thrown: unknown): string {
  if (thrown instanceof ExplorerError) return ["Error:", thrown.message, thrown.hint ?? []].flat().join(" ");
  return thrown instanceof Error ? (thrown.stack ?? thrown.message) : String(thrown);
}
