import { useEffect, useState } from "react";
import { failureText, Refusal } from "../../_lib/fetch-json.ts";
import { withParams } from "../../_lib/urls.ts";
import { type Choices, importUrl } from "./choices.ts";
import { type ImportAnswer, type Progress, upload } from "./upload.ts";

const TYPING_PAUSE_MS = 250;
const SENDING: Progress = { step: "Sending", fraction: 0 };

interface Failure {
  readonly text: string;
  readonly code?: string;
}

function failureOf(thrown: unknown): Failure {
  if (thrown instanceof Refusal) return { text: failureText(thrown), code: thrown.problem.code };
  return { text: `${failureText(thrown)} If the file has changed since you chose it, choose it again.` };
}

interface Import {
  /** The last preview that succeeded. It stays through a failure, so that the choice at fault can be taken back. */
  readonly preview?: ImportAnswer;
  readonly failure?: Failure;
  /** Present while the server is at work. */
  readonly progress?: Progress;
  readonly phase: "previewing" | "refused" | "ready" | "importing";
  readonly start: () => void;
}

/** Previews a file whenever the choices change, and imports it when told to. */
export function useImport(file: File, choices: Choices, onDone: (report: ImportAnswer) => void): Import {
  const url = importUrl(choices);
  const [checked, setChecked] = useState<{ url?: string; preview?: ImportAnswer; refusal?: Failure }>({});
  const [progress, setProgress] = useState(SENDING);
  const [attempt, setAttempt] = useState<{ url: string; failure?: Failure }>();

  useEffect(() => {
    const request = new AbortController();
    const timer = setTimeout(() => {
      upload(withParams(url, { "dry-run": "true" }), file, setProgress, request.signal)
        .then(
          (preview) => setChecked({ url, preview }),
          (thrown) => request.signal.aborted || setChecked((last) => ({ ...last, url, refusal: failureOf(thrown) })),
        )
        .finally(() => setProgress(SENDING));
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  }, [file, url]);

  function start(): void {
    setAttempt({ url });
    upload(url, file, setProgress)
      .then(onDone, (thrown) => setAttempt({ url, failure: failureOf(thrown) }))
      .finally(() => setProgress(SENDING));
  }

  const { preview, refusal } = checked;
  if (attempt && !attempt.failure) return { phase: "importing", preview, progress, start };
  if (checked.url !== url) return { phase: "previewing", preview, progress, start };
  if (refusal) return { phase: "refused", preview, failure: refusal, start };
  return { phase: "ready", preview, failure: attempt?.url === url ? attempt.failure : undefined, start };
}
