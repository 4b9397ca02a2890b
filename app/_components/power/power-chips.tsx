"use client";

import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import { powerHref } from "../../_lib/urls.ts";
import { SiteLink } from "../ui/navigation.tsx";

export function PowerChips({ powers }: { powers: readonly { power: string; note?: string }[] }): ReactNode {
  return (
    <ul className="cluster">
      {powers.map(({ power, note }) => (
        <li key={power}>
          <SiteLink href={powerHref(power)} className="chip">
            {label(power)} {note && <span className="muted">{note}</span>}
          </SiteLink>
        </li>
      ))}
    </ul>
  );
}
