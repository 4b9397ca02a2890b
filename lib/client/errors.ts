import { type Edn, isRecord, parseEdn, toJson } from "../edn/index.ts";

/**
 * The base class of every error from a call to the server. A call aborted by the caller's signal rejects with the
 * signal's reason instead.
 * @example if (error instanceof ClientError) console.error(error.message);
 */
export class ClientError extends Error {
  override readonly name: string = "ClientError";
}

/**
 * The response did not arrive in full within `timeoutMs`. A write may still have been applied.
 * @example if (error instanceof TimeoutError) await client.add(hero, { idempotencyKey }); // the first try's key
 */
export class TimeoutError extends ClientError {
  override readonly name: string = "TimeoutError";
}

/**
 * The server could not be reached, or the connection broke. A write may still have been applied.
 * @example if (error instanceof NetworkError) console.error("No response:", error.cause);
 */
export class NetworkError extends ClientError {
  override readonly name: string = "NetworkError";
}

interface ErrorBody {
  readonly detail?: string;
  readonly code?: string;
  readonly hint?: string;
  readonly line?: number;
  readonly column?: number;
  readonly errors?: readonly { readonly field: string; readonly detail: string; readonly row?: number }[];
  readonly error?: string;
  readonly "xtdb.error/message"?: string;
  readonly "xtdb.error/error-key"?: string;
  readonly "xtdb.error/error-type"?: string;
}

/**
 * The server responded with an error status.
 * @example if (error instanceof ApiError && error.status === 412) console.error("Someone else changed it.");
 */
export class ApiError extends ClientError {
  override readonly name: string = "ApiError";
  readonly status: number;
  /**
   * A stable code, such as `precondition-failed`. If the response had none, `http-` and the status, such as `http-502`.
   */
  readonly code: string;
  readonly hint?: string;
  /** The position of a mistake in a query, counted from 1. */
  readonly line?: number;
  readonly column?: number;
  /** The fields at fault in a body. In a body of many rows, each has the index of its `row`. */
  readonly errors: NonNullable<ErrorBody["errors"]>;

  constructor(response: Response, text: string) {
    const problem = parseErrorBody(text, response.headers.get("content-type") ?? "");
    super(
      problem.detail ?? problem["xtdb.error/message"] ?? problem.error ?? `The server answered ${response.status}.`,
    );
    this.status = response.status;
    this.code =
      problem.code ?? problem["xtdb.error/error-key"] ?? problem["xtdb.error/error-type"] ?? `http-${response.status}`;
    this.hint = problem.hint;
    this.line = problem.line;
    this.column = problem.column;
    this.errors = problem.errors ?? [];
  }
}

function parseErrorBody(text: string, type: string): ErrorBody {
  if (type.startsWith("text/plain") && text !== "") return { detail: text };
  try {
    const body = type.includes("edn") ? parseEdn(text) : (JSON.parse(text) as Edn);
    return isRecord(body) ? (toJson(body) as ErrorBody) : {};
  } catch {
    // The body is neither JSON nor EDN; it may be a proxy's error page.
    return {};
  }
}

/** Turns a 404 that `isAbsence` accepts into null. Any other 404, such as one for a wrong URL, is still thrown. */
export async function orNull<T>(response: Promise<T>, isAbsence: (error: ApiError) => boolean): Promise<T | null> {
  try {
    return await response;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404 && isAbsence(error)) return null;
    throw error;
  }
}
