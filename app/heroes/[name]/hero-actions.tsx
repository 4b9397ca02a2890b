import type { ReactNode } from "react";
import { SiteLink } from "../../_components/navigation.tsx";
import { compareHref } from "../../_lib/hero-text.ts";

/** The buttons in a hero's header. */
export function HeroActions({ name }: { name: string }): ReactNode {
  return (
    <SiteLink href={compareHref(name)} className="button primary">
      Compare with…
    </SiteLink>
  );
}
