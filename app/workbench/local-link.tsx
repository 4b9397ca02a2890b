"use client";

import type { ComponentProps, MouseEvent, ReactNode } from "react";
import { hasModifierKey } from "../_components/ui/navigation.tsx";

/** Changes the address without asking the server for the page again. Next.js follows the history by itself. */
export function goTo(href: string): void {
  if (new URL(href, location.href).href !== location.href) history.pushState(null, "", href);
}

/** A link to another state of the workbench. It works inside an SVG too. */
export function LocalLink({ href, ...anchor }: ComponentProps<"a"> & { href: string }): ReactNode {
  function follow(event: MouseEvent): void {
    if (hasModifierKey(event)) return;
    event.preventDefault();
    goTo(href);
  }
  return <a {...anchor} href={href} onClick={follow} />;
}
