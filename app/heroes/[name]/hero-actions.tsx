import type { ReactNode } from "react";
import { WriteLink } from "../../_components/editing/access.tsx";
import { compareHref } from "../../_components/hero/hero-text.ts";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { editPage, historyPage } from "../../_lib/members.ts";
import { familyHref } from "../../_lib/urls.ts";

const RESOURCE = { name: "heroes" };

/** The buttons in a hero's header. */
export function HeroActions({ name }: { name: string }): ReactNode {
  return (
    <>
      <SiteLink href={compareHref(name)} className="button primary">
        Compare with…
      </SiteLink>
      <SiteLink href={familyHref(name)} className="button">
        Family
      </SiteLink>
      <SiteLink href={historyPage(RESOURCE, name)} className="button">
        History
      </SiteLink>
      <WriteLink href={editPage(RESOURCE, name)}>Edit</WriteLink>
    </>
  );
}
