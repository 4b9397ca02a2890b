import type { Problem } from "../../lib/http/problems.ts";

/** An error response from the API. The message is the problem's `detail`. */
export class ApiError extends Error {
  readonly problem: Partial<Problem>;

  constructor(status: number, problem: Partial<Problem>) {
    super(problem.detail ?? `The server answered ${status}.`);
    this.problem = problem;
  }
}

/** Calls one of our own routes from the browser, and throws an `ApiError` unless it succeeds. */
export async function send(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (response.ok) return response;
  const text = await response.text();
  const type = response.headers.get("content-type") ?? "";
  // The reader is loaded only here, as most pages never ask for EDN.
  const problem: unknown = type.includes("edn")
    ? (await import("../../lib/edn/index.ts")).parseEdn(text)
    : JSON.parse(type.includes("json") ? text : "{}");
  throw new ApiError(response.status, problem as Partial<Problem>);
}

export async function fetchJson<T>(url: string, signal?: AbortSignal): Promise<T> {
  return (await (await send(url, { signal, headers: { accept: "application/json" } })).json()) as T;
}

export function post(url: string, body: unknown, accept: string, signal?: AbortSignal): Promise<Response> {
  const headers = { accept, "content-type": "application/json" };
  return send(url, { method: "POST", body: JSON.stringify(body), headers, signal });
}

export async function postJson<T>(url: string, body: unknown, signal?: AbortSignal): Promise<T> {
  return (await (await post(url, body, "application/json", signal)).json()) as T;
}

/** Why a call failed, as sentences for the page. */
export function failureText(thrown: unknown): string {
  if (!(thrown instanceof ApiError)) return "The server did not answer. Check the connection, and try again.";
  return [thrown.message, thrown.problem.hint].filter(Boolean).join(" ");
}
