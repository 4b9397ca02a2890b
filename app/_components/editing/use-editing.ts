import { useEffect, useRef, useState } from "react";
import { joinList } from "../../../lib/resources/model/filter-syntax.ts";
import type { ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { failureText, Refusal, send } from "../../_lib/fetch-json.ts";
import { historyPage, type Item, memberPage, memberRoute, savedKey } from "../../_lib/members.ts";
import { useOwnRefresh } from "../../_lib/store-changes.ts";
import { withParams } from "../../_lib/urls.ts";
import { useUrlState } from "../ui/navigation.tsx";
import { fieldsIn, type FormLayout } from "./form-layout.ts";
import { bodyOf, changedFields, draftOf, type Editing, rebased } from "./form-values.ts";

export interface Subject {
  readonly resource: ResourceDescription;
  readonly layout: FormLayout;
  /** Absent for a new member. */
  readonly member?: { readonly key: string; readonly item: Item };
}

/** `field` is a path such as `relatives.0.relative`, and `detail` continues a sentence that starts with it. */
export interface Fault {
  readonly field: string;
  readonly detail: string;
}

/** Why the last save did not happen. */
interface SaveError {
  readonly text?: string;
  readonly faults: readonly Fault[];
}

interface Editor {
  readonly editing: Editing;
  readonly edit: (change: (editing: Editing) => Editing) => void;
  /** Someone else has deleted or renamed the member. */
  readonly gone: boolean;
  readonly busy: boolean;
  readonly saveError?: SaveError;
  readonly save: () => Promise<void>;
  readonly remove: () => Promise<void>;
}

/** How many times a save is merged and retried when it conflicts with a concurrent write. */
const MOST_ATTEMPTS = 3;

const hasCode = (thrown: unknown, code: string): boolean => thrown instanceof Refusal && thrown.problem.code === code;

function write(url: string, method: string, body: Item, headers: Record<string, string> = {}): Promise<Response> {
  return send(url, { method, body: JSON.stringify(body), headers: { "content-type": "application/json", ...headers } });
}

/** An edit form's state, with its save and delete actions. Other users' changes are merged in as they arrive. */
export function useEditing({ resource, layout, member }: Subject): Editor {
  const fields = fieldsIn(layout);
  const { visit } = useUrlState();
  const [editing, edit] = useState<Editing>(() => {
    const base = draftOf(fields, member?.item ?? {});
    return { base, draft: base, clashes: new Map() };
  });
  const [gone, setGone] = useState(false);
  const [busy, setBusy] = useState(false);
  const [saveError, setSaveError] = useState<SaveError>();
  const seen = useRef({ reads: 0, etag: "*" });

  /** Merges the member as it is now into the form. Undefined if it is gone. */
  async function catchUp(key: string): Promise<{ merged: Editing; etag: string } | undefined> {
    const turn = ++seen.current.reads;
    const url = withParams(memberRoute(resource, key), { fields: joinList(fields.map(({ name }) => name)) });
    const response = await send(url, { cache: "no-store" }).catch((thrown: unknown) => {
      if (!hasCode(thrown, "unknown-member")) throw thrown;
    });
    const theirs = response && draftOf(fields, (await response.json()) as Item);
    const etag = response?.headers.get("etag") ?? "*";
    if (turn === seen.current.reads) {
      seen.current.etag = etag;
      setGone(!theirs);
      if (theirs) edit((latest) => rebased(fields, latest, theirs));
    }
    return theirs ? { merged: rebased(fields, editing, theirs), etag } : undefined;
  }

  useOwnRefresh(() => {
    // A failure here can wait: saving reads the member again, and reports it.
    if (member && !busy) catchUp(member.key).catch(() => undefined);
  });

  const unsaved = !busy && changedFields(fields, editing).length > 0;
  useEffect(() => {
    if (!unsaved) return;
    const warn = (event: Event): void => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [unsaved]);

  const changesIn = (state: Editing): Item => bodyOf(changedFields(fields, state), state.draft);

  /** Resolves to undefined if the user must first resolve a conflict. */
  async function store(attempt: number): Promise<Response | undefined> {
    if (!member || gone) return write(resource.path, "POST", changesIn({ ...editing, base: new Map() }));
    const current = await catchUp(member.key);
    if (!current || current.merged.clashes.size > 0) return undefined;
    const body = changesIn(current.merged);
    return write(memberRoute(resource, member.key), "PATCH", body, { "if-match": current.etag }).catch((thrown) => {
      if (hasCode(thrown, "precondition-failed") && attempt < MOST_ATTEMPTS) return store(attempt + 1);
      throw thrown;
    });
  }

  async function save(): Promise<void> {
    setBusy(true);
    setSaveError(undefined);
    try {
      const response = await store(1);
      const key = response && savedKey(response);
      if (key !== undefined) return visit(memberPage(resource, key));
      setSaveError({ faults: [] });
    } catch (thrown) {
      setSaveError({ text: failureText(thrown), faults: (thrown instanceof Refusal && thrown.problem.errors) || [] });
    }
    setBusy(false);
  }

  async function remove(): Promise<void> {
    if (!member) return;
    setBusy(true);
    try {
      await send(memberRoute(resource, member.key), { method: "DELETE", headers: { "if-match": seen.current.etag } });
      visit(historyPage(resource, member.key));
    } catch (thrown) {
      setBusy(false);
      if (!hasCode(thrown, "precondition-failed")) throw thrown;
      await catchUp(member.key);
      throw new Refusal(412, { detail: "Someone else has just changed it. The form now shows their changes." });
    }
  }

  return { editing, edit, gone, busy, saveError, save, remove };
}
