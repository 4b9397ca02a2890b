import type { ReactNode } from "react";
import { failureText, ApiError } from "../../_lib/fetch-json.ts";

export function QueryFailure({ error }: { error: Error }): ReactNode {
  const refused = error instanceof ApiError;
  return (
    <p className="notice danger" role="alert" style={{ overflowWrap: "anywhere" }}>
      {refused ? error.message : failureText(error)} {refused && <b>{error.problem.hint}</b>}
    </p>
  );
}

export function QueryWarnings({ warnings }: { warnings: readonly { message: string; hint?: string }[] }): ReactNode {
  return warnings.map(({ message, hint }) => (
    <p key={message} className="notice" style={{ overflowWrap: "anywhere" }}>
      {message} <b>{hint}</b>
    </p>
  ));
}
