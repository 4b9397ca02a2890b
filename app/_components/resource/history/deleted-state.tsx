import type { ReactNode } from "react";
import { historyPage, listPage, nounOf } from "../../../_lib/members.ts";
import { SiteLink } from "../../ui/navigation.tsx";
import { NotFoundState } from "../../ui/states.tsx";

/** The not-found view of a deleted member. */
export function DeletedState({ resource, memberKey }: { resource: { name: string }; memberKey: string }): ReactNode {
  const noun = nounOf(resource);
  return (
    <NotFoundState title={`The ${noun.one} “${memberKey}” was deleted`}>
      <p>The history shows what was there, and the deletion can be undone from it.</p>
      <div className="cluster" style={{ justifyContent: "center" }}>
        <SiteLink href={historyPage(resource, memberKey)} className="button primary">
          See the history
        </SiteLink>
        <SiteLink href={listPage(resource)} className="button">
          Browse all {noun.many}
        </SiteLink>
      </div>
    </NotFoundState>
  );
}
