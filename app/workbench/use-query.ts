import { useEffect, useRef, useState } from "react";
import { type Edn, parseEdn } from "../../lib/edn/index.ts";
import { post } from "../_lib/fetch-json.ts";
import type { RouteResults } from "../_server/api.ts";
import type { QueryRequest } from "./question.ts";

const MOST_ROWS = 100_000;
/** A pull may nest as deep as the server allows, and the answer wraps it further. */
const MAX_DEPTH = 1000;

export type Row = readonly Edn[];

export type QueryResult = Omit<RouteResults["query"], "rows" | "labels"> & {
  readonly rows: readonly Row[];
  readonly labels: readonly (readonly [id: Edn, label: string])[];
};

export type QueryState =
  | { readonly status: "idle" | "running" | "cancelled" }
  | { readonly status: "failed"; readonly error: Error }
  | { readonly status: "answered"; readonly answer: QueryResult };

/** Runs the query when it or `url` changes, and on `again`. The result comes as EDN, to tell keywords from strings. */
export function useQuery(
  question: QueryRequest | undefined,
  url: string,
): { queryState: QueryState; again: () => void; cancel: () => void } {
  const { query, args } = question ?? {};
  const [round, setRound] = useState(0);
  const [settled, setSettled] = useState<{ key: string; queryState: QueryState }>();
  const request = useRef<AbortController>(null);
  const key = JSON.stringify([query, args, url, round]);

  useEffect(() => {
    if (query === undefined) return;
    const controller = (request.current = new AbortController());
    const settle = (queryState: QueryState): void =>
      void (controller.signal.aborted || setSettled({ key, queryState }));
    post(url, { query, args, explain: true, limit: MOST_ROWS }, "application/edn", controller.signal)
      .then(async (response) => parseEdn(await response.text(), { maxDepth: MAX_DEPTH }) as QueryResult)
      .then(
        (answer) => settle({ status: "answered", answer }),
        (error: Error) => settle({ status: "failed", error }),
      );
    return () => {
      controller.abort();
      setSettled(undefined);
    };
  }, [query, args, url, key]);

  return {
    queryState: settled?.key === key ? settled.queryState : { status: query === undefined ? "idle" : "running" },
    again: () => setRound(round + 1),
    cancel() {
      request.current?.abort();
      setSettled({ key, queryState: { status: "cancelled" } });
    },
  };
}
