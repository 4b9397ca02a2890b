import { useState } from "react";
import { failureText, ApiError } from "../../_lib/fetch-json.ts";
import { withParams } from "../../_lib/urls.ts";
import { useRequest } from "../../_lib/use-request.ts";
import { type Choices, importUrl } from "./choices.ts";
import { type ImportResult, type Progress, upload } from "./upload.ts";

const TYPING_PAUSE_MS = 250;
const SENDING: Progress = { step: "Sending", fraction: 0 };

interface Failure {
  readonly text: string;
  readonly code?: string;
}

function failureOf(thrown: unknown): Failure {
  if (thrown instanceof ApiError) return { text: failureText(thrown), code: thrown.problem.code };
  return { text: `${failureText(thrown)} If the file has changed since you chose it, choose it again.` };
}

interface Import {
  /** The last preview that succeeded. It stays through a failure, so that the user can undo the choice that caused it. */
  readonly preview?: ImportResult;
  readonly failure?: Failure;
  /** Present while the server is at work. */
  readonly progress?: Progress;
  readonly phase: "previewing" | "failed" | "ready" | "importing";
  readonly start: () => void;
}

/** Previews files whenever the choices change, and imports them when told to. */
export function useImport(files: readonly File[], choices: Choices, onDone: (report: ImportResult) => void): Import {
  const url = importUrl(choices);
  const [progress, setProgress] = useState(SENDING);
  const [attempt, setAttempt] = useState<{ url: string; failure?: Failure }>();

  const dryRun = useRequest(
    [url],
    (signal) =>
      upload(withParams(url, { "dry-run": "true" }), files, setProgress, signal).finally(() => setProgress(SENDING)),
    { debounceMs: TYPING_PAUSE_MS },
  );

  function start(): void {
    setAttempt({ url });
    upload(url, files, setProgress)
      .then(onDone, (thrown) => setAttempt({ url, failure: failureOf(thrown) }))
      .finally(() => setProgress(SENDING));
  }

  const preview = dryRun.lastData;
  if (attempt && !attempt.failure) return { phase: "importing", preview, progress, start };
  if (dryRun.loading) return { phase: "previewing", preview, progress, start };
  if (dryRun.error) return { phase: "failed", preview, failure: failureOf(dryRun.error), start };
  return { phase: "ready", preview, failure: attempt?.url === url ? attempt.failure : undefined, start };
}
