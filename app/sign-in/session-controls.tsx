"use client";

import { type ReactNode, useState } from "react";
import type { Problem } from "../../lib/http/problems.ts";

/** Resolves to the server's reason if it refused. */
async function changeSession(init: RequestInit): Promise<string | undefined> {
  const response = await fetch("/api/session", init).catch(() => undefined);
  if (!response) return "The server did not answer.";
  if (!response.ok) return ((await response.json()) as Problem).detail;
  // A whole reload, so that nothing rendered under the old token lingers.
  location.reload();
  return undefined;
}

export function SignInForm(): ReactNode {
  const [token, setToken] = useState("");
  const [refusal, setRefusal] = useState<string>();
  return (
    <form
      className="stack"
      style={{ maxWidth: "40rem" }}
      onSubmit={(event) => {
        event.preventDefault();
        const body = JSON.stringify({ token: token.trim().replace(/^Bearer\s+/i, "") });
        void changeSession({ method: "POST", headers: { "content-type": "application/json" }, body }).then(setRefusal);
      }}
    >
      <label className="field">
        <span className="eyebrow">Token</span>
        <input
          className="input"
          type="password"
          autoComplete="off"
          required
          value={token}
          onChange={(event) => setToken(event.target.value)}
          aria-invalid={refusal !== undefined}
          aria-describedby="token-refusal"
        />
      </label>
      <p id="token-refusal" role="alert" className="field-error">
        {refusal}
      </p>
      <div>
        <button className="button primary">Sign in</button>
      </div>
    </form>
  );
}

export function SignOutButton(): ReactNode {
  return (
    <button className="button" onClick={() => void changeSession({ method: "DELETE" })}>
      Sign out
    </button>
  );
}
