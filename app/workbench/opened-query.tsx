"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ConfirmButton } from "../_components/editing/confirm-button.tsx";
import { type SavedQuery, SavedRoute } from "../_components/saved-queries/saved-route.tsx";
import { send } from "../_lib/fetch-json.ts";
import { encodeSegment } from "../_lib/urls.ts";
import styles from "./workbench.module.css";

/** The saved query that the editor was filled from. */
export function OpenedQuery({ saved, canWrite }: { saved: SavedQuery; canWrite: boolean }): ReactNode {
  const router = useRouter();
  const path = `/api/queries/${encodeSegment(saved.name)}`;

  async function remove(): Promise<void> {
    await send(path, { method: "DELETE" });
    router.refresh();
  }

  return (
    <section className={`notice ${styles.toolbar}`} aria-label="Saved query">
      <SavedRoute saved={saved} />
      <div className="cluster">
        <a href={`${path}/history`}>History</a>
        {canWrite && (
          <ConfirmButton small label="Delete" title={`Delete ${saved.name}?`} onConfirm={remove}>
            Its route stops answering. Its history stays.
          </ConfirmButton>
        )}
      </div>
    </section>
  );
}
