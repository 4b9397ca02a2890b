"use client";

import { type ReactNode, useState } from "react";
import { failureText, post, send } from "../_lib/fetch-json.ts";

/** A whole reload, so that nothing rendered under the old token lingers. */
const reload = (): void => location.reload();

/** Returns to the page that sent the user here, if it is on this site. */
function returnToPage(): void {
  const path = new URLSearchParams(location.search).get("return-to");
  if (path?.startsWith("/")) location.assign(location.origin + path);
  else reload();
}

export function TokenForm(): ReactNode {
  const [token, setToken] = useState("");
  const [failure, setFailure] = useState<string>();
  return (
    <form
      className="stack"
      style={{ maxWidth: "40rem" }}
      onSubmit={(event) => {
        event.preventDefault();
        const body = { token: token.trim().replace(/^Bearer\s+/i, "") };
        post("/api/session", body, "application/json").then(returnToPage, (thrown) => setFailure(failureText(thrown)));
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
          aria-invalid={failure !== undefined}
          aria-describedby="token-refusal"
        />
      </label>
      <p id="token-refusal" role="alert" className="field-error">
        {failure}
      </p>
      <div>
        <button className="button primary">Sign in</button>
      </div>
    </form>
  );
}

export function SignOutButton(): ReactNode {
  const [failure, setFailure] = useState<string>();
  function signOut(): void {
    send("/api/session", { method: "DELETE" }).then(reload, (thrown) => setFailure(failureText(thrown)));
  }
  return (
    <>
      <button className="button" onClick={signOut}>
        Sign out
      </button>
      <p role="alert" className="field-error" hidden={!failure}>
        {failure}
      </p>
    </>
  );
}
