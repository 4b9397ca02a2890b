import { useEffect, useRef, useState } from "react";
import { joinList } from "../../../lib/resources/model/filter-syntax.ts";
import type { ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { failureText, ApiError, send } from "../../_lib/fetch-json.ts";
import { historyPage, type Item, memberPage, memberRoute, savedKey } from "../../_lib/members.ts";
import { useStoreChanges } from "../../_lib/store-changes.ts";
import { withParams } from "../../_lib/urls.ts";
import { useUrlState } from "../ui/navigation.tsx";
import { fieldsIn, type FormLayout } from "./form-layout.ts";
import { bodyOf, changedFields, formValuesOf, type FormState, mergeTheirs } from "./form-values.ts";

export interface MemberFormProps {
  readonly resource: ResourceDescription;
  readonly layout: FormLayout;
  /** Absent for a new member. */
  readonly member?: { readonly key: string; readonly item: Item };
}

/** `field` is a path such as `relatives.0.relative`, and `detail` continues a sentence that starts with it. */
export interface FieldError {
  readonly field: string;
  readonly detail: string;
}

/** Why the last save did not happen. */
interface SaveError {
  readonly text?: string;
  readonly errors: readonly FieldError[];
}

interface MemberFormActions {
  readonly state: FormState;
  readonly edit: (change: (state: FormState) => FormState) => void;
  /** Someone else has deleted or renamed the member. */
  readonly deleted: boolean;
  readonly busy: boolean;
  readonly saveError?: SaveError;
  readonly save: () => Promise<void>;
  readonly remove: () => Promise<void>;
}

/** How many times a save is merged and retried when it conflicts with a concurrent write. */
const MAX_ATTEMPTS = 3;

const hasCode = (thrown: unknown, code: string): boolean => thrown instanceof ApiError && thrown.problem.code === code;

function write(url: string, method: string, body: Item, headers: Record<string, string> = {}): Promise<Response> {
  return send(url, { method, body: JSON.stringify(body), headers: { "content-type": "application/json", ...headers } });
}

/** An edit form's state, with its save and delete actions. Other users' changes are merged in as they arrive. */
export function useMemberForm({ resource, layout, member }: MemberFormProps): MemberFormActions {
  const fields = fieldsIn(layout);
  const { navigate } = useUrlState();
  const [state, edit] = useState<FormState>(() => {
    const base = formValuesOf(fields, member?.item ?? {});
    return { base, values: base, conflicts: new Map() };
  });
  const [deleted, setDeleted] = useState(false);
  const [busy, setBusy] = useState(false);
  const [saveError, setSaveError] = useState<SaveError>();
  const seen = useRef({ reads: 0, etag: "*" });

  /** Merges the member as it is now into the form. Undefined if it has been deleted. */
  async function reload(key: string): Promise<{ merged: FormState; etag: string } | undefined> {
    const readNumber = ++seen.current.reads;
    const url = withParams(memberRoute(resource, key), { fields: joinList(fields.map(({ name }) => name)) });
    const response = await send(url, { cache: "no-store" }).catch((thrown: unknown) => {
      if (!hasCode(thrown, "unknown-member")) throw thrown;
    });
    const theirs = response && formValuesOf(fields, (await response.json()) as Item);
    const etag = response?.headers.get("etag") ?? "*";
    if (readNumber === seen.current.reads) {
      seen.current.etag = etag;
      setDeleted(!theirs);
      if (theirs) edit((latest) => mergeTheirs(fields, latest, theirs));
    }
    return theirs ? { merged: mergeTheirs(fields, state, theirs), etag } : undefined;
  }

  useStoreChanges(() => {
    // A failure here can wait: saving reads the member again, and reports it.
    if (member && !busy) reload(member.key).catch(() => undefined);
  });

  const unsaved = !busy && changedFields(fields, state).length > 0;
  useEffect(() => {
    if (!unsaved) return;
    const warn = (event: Event): void => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [unsaved]);

  const changesIn = (state: FormState): Item => bodyOf(changedFields(fields, state), state.values);

  /** Resolves to undefined if the user must first resolve a conflict. */
  async function store(attempt: number): Promise<Response | undefined> {
    if (!member || deleted) return write(resource.path, "POST", changesIn({ ...state, base: new Map() }));
    const current = await reload(member.key);
    if (!current || current.merged.conflicts.size > 0) return undefined;
    const body = changesIn(current.merged);
    return write(memberRoute(resource, member.key), "PATCH", body, { "if-match": current.etag }).catch((thrown) => {
      if (hasCode(thrown, "precondition-failed") && attempt < MAX_ATTEMPTS) return store(attempt + 1);
      throw thrown;
    });
  }

  async function save(): Promise<void> {
    setBusy(true);
    setSaveError(undefined);
    try {
      const response = await store(1);
      const key = response && savedKey(response);
      if (key !== undefined) return navigate(memberPage(resource, key));
      setSaveError({ errors: [] });
    } catch (thrown) {
      setSaveError({ text: failureText(thrown), errors: (thrown instanceof ApiError && thrown.problem.errors) || [] });
    }
    setBusy(false);
  }

  async function remove(): Promise<void> {
    if (!member) return;
    setBusy(true);
    try {
      await send(memberRoute(resource, member.key), { method: "DELETE", headers: { "if-match": seen.current.etag } });
      navigate(historyPage(resource, member.key));
    } catch (thrown) {
      setBusy(false);
      if (!hasCode(thrown, "precondition-failed")) throw thrown;
      await reload(member.key);
      throw new ApiError(412, { detail: "Someone else has just changed it. The form now shows their changes." });
    }
  }

  return { state, edit, deleted, busy, saveError, save, remove };
}
