import { type Edn, isRecord, parseEdn, toJson } from "../edn/index.ts";

/** Whatever a call to the server rejects with, unless the caller's own signal aborted it. */
export class ClientError extends Error {
  override readonly name: string = "ClientError";
}

/** No whole answer came in time. A write may still have been applied. */
export class TimeoutError extends ClientError {
  override readonly name: string = "TimeoutError";
}

/** The server could not be reached, or the connection broke. A write may still have been applied. */
export class NetworkError extends ClientError {
  override readonly name: string = "NetworkError";
}

interface Refusal {
  readonly detail?: string;
  readonly code?: string;
  readonly hint?: string;
  readonly line?: number;
  readonly column?: number;
  readonly errors?: readonly { readonly field: string; readonly detail: string }[];
  readonly error?: string;
  readonly "xtdb.error/message"?: string;
  readonly "xtdb.error/error-key"?: string;
  readonly "xtdb.error/error-type"?: string;
}

/** The server refused. */
export class ApiError extends ClientError {
  override readonly name: string = "ApiError";
  readonly status: number;
  /** Stable, such as `precondition-failed`. `http-502` and the like if the answer had none. */
  readonly code: string;
  readonly hint?: string;
  /** Of a mistake in a query, counted from 1. */
  readonly line?: number;
  readonly column?: number;
  /** The fields at fault in a body. */
  readonly errors: NonNullable<Refusal["errors"]>;

  constructor(response: Response, text: string) {
    const refusal = refusalIn(text, response.headers.get("content-type") ?? "");
    super(
      refusal.detail ?? refusal["xtdb.error/message"] ?? refusal.error ?? `The server answered ${response.status}.`,
    );
    this.status = response.status;
    this.code =
      refusal.code ?? refusal["xtdb.error/error-key"] ?? refusal["xtdb.error/error-type"] ?? `http-${response.status}`;
    this.hint = refusal.hint;
    this.line = refusal.line;
    this.column = refusal.column;
    this.errors = refusal.errors ?? [];
  }
}

function refusalIn(text: string, type: string): Refusal {
  if (type.startsWith("text/plain") && text !== "") return { detail: text };
  try {
    const body = type.includes("edn") ? parseEdn(text) : (JSON.parse(text) as Edn);
    return isRecord(body) ? (toJson(body) as Refusal) : {};
  } catch {
    // A proxy's page, for one.
    return {};
  }
}

/** Null in place of the server's word that there is no such thing. A wrong address is still an error. */
export async function orNull<T>(answer: Promise<T>, isAbsence: (error: ApiError) => boolean): Promise<T | null> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404 && isAbsence(error)) return null;
    throw error;
  }
}
