"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ConfirmButton } from "../_components/editing/confirm-button.tsx";
import { send } from "../_lib/fetch-json.ts";
import { countOf, ROWS } from "../_lib/format.ts";
import { encodeSegment } from "../_lib/urls.ts";

export function DeleteDataset({ name, rows, small }: { name: string; rows: number; small?: boolean }): ReactNode {
  const router = useRouter();
  async function remove(): Promise<void> {
    await send(`/api/datasets/${encodeSegment(name)}`, { method: "DELETE" });
    if (location.pathname === "/data") router.refresh();
    else router.replace("/data");
  }
  return (
    <ConfirmButton label="Delete" title={`Delete ${name}?`} onConfirm={remove} small={small}>
      This removes its {countOf(rows, ROWS)} and its routes. Earlier transactions still show them.
    </ConfirmButton>
  );
}
