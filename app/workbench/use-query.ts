import { useState } from "react";
import { type Edn, parseEdn } from "../../lib/edn/index.ts";
import { post } from "../_lib/fetch-json.ts";
import { useRequest } from "../_lib/use-request.ts";
import type { RouteResults } from "../_server/api.ts";
import type { QueryRequest } from "./query-request.ts";

const MAX_ROWS = 100_000;
/** A pull may nest as deep as the server allows, and the response adds a few levels. */
const MAX_DEPTH = 1000;

export type Row = readonly Edn[];

export type QueryResult = Omit<RouteResults["query"], "rows" | "labels"> & {
  readonly rows: readonly Row[];
  readonly labels: readonly (readonly [id: Edn, label: string])[];
};

export type QueryState =
  | { readonly status: "idle" | "running" | "cancelled" }
  | { readonly status: "failed"; readonly error: Error }
  | { readonly status: "succeeded"; readonly result: QueryResult };

/** The result is requested as EDN, because JSON cannot tell a keyword from a string. */
async function fetchResult(url: string, request: QueryRequest | undefined, signal: AbortSignal): Promise<QueryResult> {
  const response = await post(url, { ...request, explain: true, limit: MAX_ROWS }, "application/edn", signal);
  return parseEdn(await response.text(), { maxDepth: MAX_DEPTH }) as QueryResult;
}

/** Runs the query when it or `url` changes, and on `rerun`. */
export function useQuery(
  request: QueryRequest | undefined,
  url: string,
): { queryState: QueryState; rerun: () => void; cancel: () => void } {
  const [run, setRun] = useState(0);
  const key = JSON.stringify([request, url, run]);
  const [cancelledKey, setCancelledKey] = useState<string>();
  const cancelled = cancelledKey === key;
  // Going back to a cancelled query runs it again.
  if (cancelledKey !== undefined && !cancelled) setCancelledKey(undefined);
  const { data, error } = useRequest(request && !cancelled ? [key] : undefined, (signal) =>
    fetchResult(url, request, signal),
  );

  function stateOf(): QueryState {
    if (data) return { status: "succeeded", result: data };
    if (error) return { status: "failed", error };
    return { status: request === undefined ? "idle" : cancelled ? "cancelled" : "running" };
  }

  return { queryState: stateOf(), rerun: () => setRun(run + 1), cancel: () => setCancelledKey(key) };
}
