import type { ReactNode } from "react";
import { SiteLink } from "./_components/ui/navigation.tsx";
import { NotFoundState } from "./_components/ui/states.tsx";

export default function NotFound(): ReactNode {
  return (
    <NotFoundState title="Nothing at this address">
      <p>It may be misspelt, or what it named may be gone. The search box forgives a typo.</p>
      <SiteLink href="/heroes" className="button primary">
        Browse all heroes
      </SiteLink>
    </NotFoundState>
  );
}
