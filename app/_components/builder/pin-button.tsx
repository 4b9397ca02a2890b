"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState, useTransition } from "react";
import { failureText, postJson, send } from "../../_lib/fetch-json.ts";
import { encodeSegment } from "../../_lib/urls.ts";

interface PinButtonProps {
  resource: string;
  title: string;
  parameters: string;
  /** Set if the chart is pinned already. The button then takes it down. */
  id?: string;
}

export function PinButton({ resource, title, parameters, id }: PinButtonProps): ReactNode {
  const router = useRouter();
  const [busy, startTransition] = useTransition();
  const [failure, setFailure] = useState<string>();
  const url = `/api/resources/${encodeSegment(resource)}/pins`;

  async function toggle(): Promise<void> {
    try {
      await (id === undefined
        ? postJson(url, { title, parameters })
        : send(`${url}/${encodeSegment(id)}`, { method: "DELETE" }));
      setFailure(undefined);
      startTransition(() => router.refresh());
    } catch (thrown) {
      setFailure(failureText(thrown));
    }
  }

  return (
    <>
      {failure && (
        <span role="alert" className="field-error">
          {failure}
        </span>
      )}
      <button type="button" className="button small" aria-busy={busy} onClick={() => !busy && startTransition(toggle)}>
        {id === undefined ? "Pin for everyone" : "Unpin"}
      </button>
    </>
  );
}
