import { ExplorerError } from "../support/errors.ts";
import type { Basis, TxRef } from "./types.ts";

export const isCode = (error: unknown, code: string): boolean => error instanceof ExplorerError && error.code === code;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * The error for a failed database, bucket or folder. It has no `cause`, as a driver's error can hold credentials or
 * content.
 */
export function unavailable(place: string, error: unknown): ExplorerError {
  if (error instanceof ExplorerError) return error;
  return new ExplorerError(`Cannot use ${place}: ${reasonOf(error)}.`, {
    code: "storage-unavailable",
    kind: "unavailable",
  });
}

export function damaged(problem: string): ExplorerError {
  return new ExplorerError(`The store is damaged: ${problem}.`, {
    code: "store-damaged",
    kind: "unavailable",
    hint: "Run `hero-explorer verify` to list the damage, and restore a backup.",
  });
}

/** The `data` of an error about a transaction that the log has not reached: the one requested, and the latest. */
export function outOfSyncData(requested: Basis, available: TxRef | null): Record<string, unknown> {
  const describe = ({ txId, txTime }: Basis): unknown => ({
    "tx-id": txId ?? null,
    "tx-time": txTime === undefined ? null : new Date(txTime),
  });
  return { requested: describe(requested), available: describe(available ?? {}) };
}

interface WrappedError {
  readonly message?: string;
  readonly originalMessage?: string;
  readonly code?: string;
  readonly kind?: string;
  readonly cause?: WrappedError;
  readonly meta?: { readonly driverAdapterError?: WrappedError };
}

const READABLE_REASONS = new Map([
  ["ECONNREFUSED", "the connection was refused"],
  ["ENOTFOUND", "the host was not found"],
  ["DatabaseNotReachable", "the server cannot be reached"],
  ["ConnectionClosed", "the server closed the connection"],
  ["SocketTimeout", "the connection timed out"],
]);

/** The message of the innermost cause, on one line and without credentials. Prisma and fetch both wrap errors. */
function reasonOf(thrown: unknown): string {
  let error = (thrown ?? {}) as WrappedError;
  for (let inner; (inner = error.meta?.driverAdapterError ?? error.cause);) error = inner;
  const name = error.kind ?? error.code ?? "";
  const text = error.originalMessage ?? READABLE_REASONS.get(name) ?? error.message ?? "";
  const lastLine = text.trim().split("\n").at(-1) || name || "an unknown failure";
  return lastLine.replace(/\/\/[^/\s]*@/g, "//").replace(/\.$/, "");
}
