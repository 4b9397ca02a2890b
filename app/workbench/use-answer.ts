import { useEffect, useRef, useState } from "react";
import { type Edn, parseEdn } from "../../lib/edn/index.ts";
import { post } from "../_lib/fetch-json.ts";
import type { RouteResults } from "../_server/api.ts";
import type { Question } from "./question.ts";

const MOST_ROWS = 100_000;
/** A pull may nest as deep as the server allows, and the answer wraps it further. */
const MAX_DEPTH = 1000;

export type Row = readonly Edn[];

export type Answer = Omit<RouteResults["query"], "rows" | "labels"> & {
  readonly rows: readonly Row[];
  readonly labels: readonly (readonly [id: Edn, label: string])[];
};

export type Asking =
  | { readonly status: "idle" | "running" | "cancelled" }
  | { readonly status: "failed"; readonly error: Error }
  | { readonly status: "answered"; readonly answer: Answer };

/** Asks whenever the question or `url` changes, and on `again`. EDN keeps keywords apart from strings. */
export function useAnswer(
  question: Question | undefined,
  url: string,
): { asking: Asking; again: () => void; cancel: () => void } {
  const { query, args } = question ?? {};
  const [round, setRound] = useState(0);
  const [settled, setSettled] = useState<{ key: string; asking: Asking }>();
  const request = useRef<AbortController>(null);
  const key = JSON.stringify([query, args, url, round]);

  useEffect(() => {
    if (query === undefined) return;
    const controller = (request.current = new AbortController());
    const settle = (asking: Asking): void => void (controller.signal.aborted || setSettled({ key, asking }));
    post(url, { query, args, explain: true, limit: MOST_ROWS }, "application/edn", controller.signal)
      .then(async (response) => parseEdn(await response.text(), { maxDepth: MAX_DEPTH }) as Answer)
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
    asking: settled?.key === key ? settled.asking : { status: query === undefined ? "idle" : "running" },
    again: () => setRound(round + 1),
    cancel() {
      request.current?.abort();
      setSettled({ key, asking: { status: "cancelled" } });
    },
  };
}
