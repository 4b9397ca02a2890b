import { ExplorerError } from "../support/errors.ts";
import type { Basis, TxRef } from "./types.ts";

const NAMES_SHOWN = 10;

export const isCode = (error: unknown, code: string): boolean => error instanceof ExplorerError && error.code === code;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * The error for a failed database, bucket or folder. It has no `cause`, as a driver's error can hold credentials or
 * content.
 */
export function unavailable(place: string, error: unknown): ExplorerError {
  if (error instanceof ExplorerError) return error;
  const reason = reasonOf(error);
  return new ExplorerError(`Cannot use ${place}: ${reason}.`, {
    code: "storage-unavailable",
    kind: "unavailable",
    hint: HINTS.find(([pattern]) => pattern.test(reason))?.[1],
  });
}

export function damaged(problem: string): ExplorerError {
  return new ExplorerError(`The store is damaged: ${problem}.`, {
    code: "store-damaged",
    kind: "unavailable",
    hint: "Run `hero-explorer verify` to list the damage, and restore a backup.",
  });
}

/** `names` are the objects in `place` that show it. */
export function sharedWithAnotherLog(place: string, names: readonly string[]): ExplorerError {
  const shown = names.slice(0, NAMES_SHOWN).join(", ");
  const evidence = names.length > NAMES_SHOWN ? `${shown} and ${names.length - NAMES_SHOWN} more` : shown;
  return new ExplorerError(
    `Another log, such as a copy of this database, has used ${place}, so nothing there is deleted or rewritten. ` +
      "To part them, back up the copy and restore it into an empty database, with a DOCUMENT_STORE_URL and " +
      `CHECKPOINT_URL of its own. Once only this database uses the place, delete ${evidence} from it.`,
    { code: "storage-shared", kind: "conflict" },
  );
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
  readonly originalCode?: string;
  readonly reason?: string;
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

const HINTS: readonly (readonly [reason: RegExp, hint: string])[] = [
  [/read-only transaction/, "Set READ_ONLY=true to serve a replica."],
  [
    /readonly database/,
    "In a read-only folder, set READ_ONLY=true and serve a file that `hero-explorer backup` has written.",
  ],
  [/^TLS failed.*certificate/, "Check the host name, and name the authority's certificate with sslrootcert=FILE."],
];

/** The innermost cause of an error. Prisma wraps a driver's errors, sometimes twice. */
export function driverErrorOf(thrown: unknown): WrappedError {
  let error = (thrown ?? {}) as WrappedError;
  for (let inner; (inner = error.meta?.driverAdapterError ?? error.cause);) error = inner;
  return error;
}

/** The message of the innermost cause, on one line and without credentials. */
function reasonOf(thrown: unknown): string {
  const error = driverErrorOf(thrown);
  const name = error.kind ?? error.code ?? "";
  const tlsFailure = name === "TlsConnectionError" ? `TLS failed: ${error.reason}` : undefined;
  const text = tlsFailure ?? error.originalMessage ?? READABLE_REASONS.get(name) ?? error.message ?? "";
  const lastLine = text.trim().split("\n").at(-1) || name || "an unknown failure";
  return lastLine.replace(/\/\/[^/\s]*@/g, "//").replace(/\.$/, "");
}
