import type { ReactNode } from "react";
import { HeroLink } from "../../_components/hero/hero-link.tsx";
import { DeletedState } from "../../_components/resource/history/deleted-state.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { NotFoundState } from "../../_components/ui/states.tsx";
import { decodeSegment } from "../../_lib/urls.ts";
import { pageUrl } from "../../_server/api.ts";
import { wasDeleted } from "../../_server/members.ts";
import { loadProfile } from "./load-profile.ts";

async function HeroNotFound(): Promise<ReactNode> {
  // Next.js gives this view no parameters.
  const name = decodeSegment((await pageUrl()).pathname.split("/")[2]);
  const { unknown } = await loadProfile(name);
  if (unknown && (await wasDeleted("heroes", name)))
    return <DeletedState resource={{ name: "heroes" }} memberKey={name} />;
  const suggestions = unknown?.suggestions ?? [name];
  return (
    <NotFoundState title={unknown ? `No hero is named “${name}”` : "Nothing at this address"}>
      <p>{suggestions.length > 0 ? "Did you mean:" : "The search box also finds aliases and real names."}</p>
      {suggestions.length > 0 && (
        <ul className="cluster" style={{ justifyContent: "center", gap: "var(--space-3) var(--space-5)" }}>
          {suggestions.map((near) => (
            <li key={near}>
              <HeroLink name={near} size={40} />
            </li>
          ))}
        </ul>
      )}
      <SiteLink href="/heroes" className="button primary">
        Browse all heroes
      </SiteLink>
    </NotFoundState>
  );
}

export default withRouteErrors(HeroNotFound);
