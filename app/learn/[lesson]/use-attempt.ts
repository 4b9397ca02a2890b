import { useState } from "react";
import { postJson } from "../../_lib/fetch-json.ts";
import { useRequest } from "../../_lib/use-request.ts";
import type { RouteResults } from "../../_server/api.ts";

export type AttemptResult = RouteResults["attempt"];
export type Block<Kind> = Extract<RouteResults["lesson"]["blocks"][number], { kind: Kind }>;

export interface BlockProps<Kind> {
  lesson: string;
  block: Block<Kind>;
  vocabulary: RouteResults["courseVocabulary"];
}

export interface AttemptState {
  readonly result?: AttemptResult;
  readonly error?: Error;
  readonly running?: boolean;
}

interface AttemptOptions {
  /** Shown before the first attempt, and after a reset. */
  readonly initial?: AttemptResult;
  readonly onPassed?: () => void;
}

/** Sends a learner's text to be run and checked. A new attempt cancels the one before it. */
export function useAttempt(
  lesson: string,
  id: string,
  { initial, onPassed }: AttemptOptions,
): AttemptState & { run: (text: string) => void; reset: () => void } {
  // `previous` stays on the page until this attempt's result arrives. `number` lets the same text run again.
  const [attempt, setAttempt] = useState<{ number: number; text?: string; previous?: AttemptState }>({ number: 0 });
  const { number, text, previous } = attempt;
  const { data, error, loading } = useRequest(text === undefined ? undefined : [number], async (signal) => {
    const result = await postJson<AttemptResult>(`/api/course/lessons/${lesson}/attempts`, { id, text }, signal);
    if (result.verdict?.passed) onPassed?.();
    return result;
  });
  const sent = loading ? { ...previous, running: true } : { result: data, error };
  const state = text === undefined ? { result: initial } : sent;
  return {
    ...state,
    run: (next) => setAttempt({ number: number + 1, text: next, previous: state }),
    reset: () => setAttempt({ number }),
  };
}
