"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { Revision } from "../../../../lib/resources/model/shapes.ts";
import { failureText, send } from "../../../_lib/fetch-json.ts";
import { historyPage, memberRoute, nounOf, savedKey } from "../../../_lib/members.ts";
import { ConfirmButton } from "../../editing/confirm-button.tsx";
import { useUrlState } from "../../ui/navigation.tsx";

interface UndoButtonProps {
  resource: { name: string };
  memberKey: string;
  txId: number;
  action: Revision["action"];
}

export function UndoButton({ resource, memberKey, txId, action }: UndoButtonProps): ReactNode {
  const router = useRouter();
  const { navigate } = useUrlState();
  const [busy, setBusy] = useState(false);
  const [result, setResult] = useState<{ failure?: string }>();

  async function undo(): Promise<void> {
    const key = savedKey(await send(`${memberRoute(resource, memberKey)}/history/${txId}/undo`, { method: "POST" }));
    // The member may now have another key or none, and then this address no longer shows it.
    const page = historyPage(resource, key ?? memberKey);
    if (key === memberKey || page === location.pathname) router.refresh();
    else navigate(page, { replace: true });
  }

  function undoWithoutConfirming(): void {
    setBusy(true);
    undo()
      .then(
        () => setResult({}),
        (thrown) => setResult({ failure: failureText(thrown) }),
      )
      .finally(() => setBusy(false));
  }

  if (action === "created") {
    return (
      <ConfirmButton label="Undo" title={`Remove this ${nounOf(resource).one}?`} onConfirm={undo} small>
        This is the change that added it. Its history stays, and can bring it back.
      </ConfirmButton>
    );
  }
  return (
    <>
      <button type="button" className="button small" disabled={busy} onClick={undoWithoutConfirming}>
        {action === "deleted" ? "Undo and restore" : "Undo"}
      </button>
      {result && (
        <p role={result.failure ? "alert" : "status"} className={result.failure ? "field-error" : "small muted"}>
          {result.failure ?? "Undone."}
        </p>
      )}
    </>
  );
}
