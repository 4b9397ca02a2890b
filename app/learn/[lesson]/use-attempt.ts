import { useRef, useState } from "react";
import { postJson } from "../../_lib/fetch-json.ts";
import type { RouteResults } from "../../_server/api.ts";

export type AttemptResult = RouteResults["attempt"];
export type Block<Kind> = Extract<RouteResults["lesson"]["blocks"][number], { kind: Kind }>;

export interface BlockProps<Kind> {
  lesson: string;
  block: Block<Kind>;
  vocabulary: RouteResults["courseVocabulary"];
}

export interface AttemptState {
  readonly outcome?: AttemptResult;
  readonly error?: Error;
  readonly running?: boolean;
}

/** A new attempt cancels the one before it. `run` resolves to the outcome, if there was one. */
export function useAttempt(
  lesson: string,
  id: string,
  initial?: AttemptResult,
): AttemptState & { run: (text: string) => Promise<AttemptResult | undefined>; reset: () => void } {
  const [state, setState] = useState<AttemptState>({ outcome: initial });
  const current = useRef<AbortController>(null);
  return {
    ...state,
    reset() {
      current.current?.abort();
      setState({ outcome: initial });
    },
    async run(text) {
      current.current?.abort();
      const { signal } = (current.current = new AbortController());
      setState((before) => ({ ...before, running: true }));
      const next: AttemptState = await postJson<AttemptResult>(
        `/api/course/lessons/${lesson}/attempts`,
        { id, text },
        signal,
      ).then(
        (outcome) => ({ outcome }),
        (error: Error) => ({ error }),
      );
      if (!signal.aborted) setState(next);
      return next.outcome;
    },
  };
}
