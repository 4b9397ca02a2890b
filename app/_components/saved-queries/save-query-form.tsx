"use client";

import { type ReactNode, useState } from "react";
import { slug } from "../../../lib/support/slug.ts";
import { ApiError, failureText, send } from "../../_lib/fetch-json.ts";
import { encodeSegment } from "../../_lib/urls.ts";
import { type SavedQuery, SavedRoute } from "./saved-route.tsx";

export interface QueryToSave {
  query: string;
  /** The EDN vector of its inputs, which become the parameters' defaults. */
  args?: string;
  /** What the form starts with. Without a name, one is made from the description. */
  name?: string;
  description?: string;
}

const MAX_NAME_LENGTH = 64;

/** Saves under a new name, and asks before it replaces another query. Then it shows the route. */
export function SaveQueryForm({ query, args, onClose, ...start }: QueryToSave & { onClose?: () => void }): ReactNode {
  const [description, setDescription] = useState(start.description ?? "");
  const [typed, setTyped] = useState(start.name ?? slug(description).slice(0, MAX_NAME_LENGTH));
  const [takenName, setTakenName] = useState<string>();
  const [failure, setFailure] = useState<string>();
  const [busy, setBusy] = useState(false);
  const [saved, setSaved] = useState<SavedQuery>();
  const name = typed.trim().replace(/\s+/g, "-");
  const replaces = name === takenName;

  async function save(): Promise<void> {
    setBusy(true);
    setFailure(undefined);
    try {
      const response = await send(replaces ? `/api/queries/${encodeSegment(name)}` : "/api/queries", {
        method: replaces ? "PUT" : "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ name, query, args, description }),
      });
      setSaved((await response.json()) as SavedQuery);
    } catch (thrown) {
      if (thrown instanceof ApiError && thrown.problem.code === "name-taken") setTakenName(name);
      else setFailure(failureText(thrown));
    }
    setBusy(false);
  }

  const closeButton = onClose && (
    <button type="button" className="button" autoFocus={saved !== undefined} onClick={onClose}>
      {saved ? "Done" : "Cancel"}
    </button>
  );
  if (saved) {
    return (
      <>
        <p role="status" className="notice positive">
          Saved. Everyone who may read the data can call it.
        </p>
        <SavedRoute saved={saved} />
        {closeButton && <div className="cluster">{closeButton}</div>}
      </>
    );
  }
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) void save();
      }}
    >
      <label className="field">
        <span className="eyebrow">Name</span>
        <input
          className="input"
          required
          maxLength={MAX_NAME_LENGTH}
          spellCheck={false}
          autoCapitalize="none"
          placeholder="sales-by-month"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </label>
      <label className="field">
        <span className="eyebrow">Description</span>
        <input className="input" value={description} onChange={({ target }) => setDescription(target.value)} />
      </label>
      {args && <p className="small muted">Its inputs become parameters, with their present values as defaults.</p>}
      {(failure ?? replaces) && (
        <p role="alert" className={failure ? "notice danger" : "notice"}>
          {failure ?? `A query named ${name} is saved already. Choose another name, or replace it.`}
        </p>
      )}
      <div className="cluster">
        <button className="button primary" aria-busy={busy}>
          {replaces ? "Replace" : "Save"}
        </button>
        {closeButton}
      </div>
    </form>
  );
}
