import type { ReactNode } from "react";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { TeamNames } from "../../_components/team/team-names.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { NotFoundState } from "../../_components/ui/states.tsx";
import { decodeSegment } from "../../_lib/urls.ts";
import { pageUrl } from "../../_server/api.ts";
import { loadTeam } from "./load-team.ts";

async function TeamNotFound(): Promise<ReactNode> {
  // Next.js gives this view no parameters.
  const name = decodeSegment((await pageUrl()).pathname.split("/")[2]);
  const suggestions = (await loadTeam(name)).unknown?.suggestions ?? [];
  return (
    <NotFoundState title={`No team is named “${name}”`}>
      {suggestions.length > 0 && (
        <p>
          Did you mean <TeamNames names={suggestions} />?
        </p>
      )}
      <SiteLink href="/teams?ranking=all#ranking" className="button primary">
        See every team
      </SiteLink>
    </NotFoundState>
  );
}

export default withRouteErrors(TeamNotFound);
