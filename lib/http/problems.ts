import { STATUS_CODES } from "node:http";
import { z } from "zod";
import { type ErrorKind, ExplorerError } from "../support/errors.ts";
import { acceptedFormat, VALUE_FORMATS } from "./formats/negotiate.ts";
import { valueResponse } from "./formats/values.ts";
import type { Route } from "./route.ts";
import type { Services } from "./services.ts";

const STATUS_OF: Readonly<Record<ErrorKind, number>> = {
  invalid: 400,
  limit: 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "wrong-method": 405,
  conflict: 409,
  stale: 412,
  "too-large": 413,
  unsupported: 415,
  "too-many-requests": 429,
  cancelled: 499,
  internal: 500,
  unavailable: 503,
};

const HEADERS_OF: Partial<Record<ErrorKind, Record<string, string>>> = {
  unauthorized: { "www-authenticate": "Bearer" },
  unavailable: { "retry-after": "1" },
};

export const problemSchema = z.looseObject({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string().describe("What went wrong, and where."),
  code: z.string().describe("Stable, for programs to match on."),
  hint: z.string().optional(),
  line: z.int().optional(),
  column: z.int().optional(),
  errors: z
    .array(
      z.object({
        field: z.string(),
        detail: z.string(),
        row: z.int().optional().describe("In a body of many rows: the index of this one, from 0."),
      }),
    )
    .optional(),
});

export type Problem = z.output<typeof problemSchema>;

/** The status that answers whatever was thrown. */
export const statusOf = (thrown: unknown): number => (thrown instanceof ExplorerError ? STATUS_OF[thrown.kind] : 500);

export function problemOf({ kind, message, code, hint, line, column, data }: ExplorerError): Problem {
  const status = STATUS_OF[kind];
  const title = STATUS_CODES[status] ?? "Client Closed Request";
  return { ...data, type: "about:blank", title, status, detail: message, code, hint, line, column };
}

/** The error to show the client. An unexpected one is logged, and becomes a 500 with no details. */
export function toClientError(
  thrown: unknown,
  request: Request,
  url: URL,
  { log }: Pick<Services, "log">,
): ExplorerError {
  if (thrown instanceof ExplorerError) return thrown;
  if (request.signal.aborted) return new ExplorerError("The client left.", { code: "cancelled", kind: "cancelled" });
  log.error({ err: thrown, method: request.method, path: url.pathname }, "request failed");
  return new ExplorerError("Internal server error.", { code: "internal", kind: "internal" });
}

export function errorResponse(error: ExplorerError, request: Request, route?: Route): Response {
  const response = route?.renderError?.(error, STATUS_OF[error.kind], request) ?? problemResponse(error, request);
  for (const [name, value] of Object.entries(HEADERS_OF[error.kind] ?? {})) response.headers.set(name, value);
  const seconds = error.data?.["retry-after"];
  if (typeof seconds === "number") response.headers.set("retry-after", String(seconds));
  return response;
}

function problemResponse(error: ExplorerError, request: Request): Response {
  const problem = problemOf(error);
  const format = acceptedFormat(request.headers.get("accept"), VALUE_FORMATS);
  const headers: HeadersInit = format === "json" ? { "content-type": "application/problem+json; charset=utf-8" } : {};
  return valueResponse(problem, format, { status: problem.status, headers });
}
