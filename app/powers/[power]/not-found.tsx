import type { ReactNode } from "react";
import { PowerChips } from "../../_components/power/power-chips.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { NotFoundState } from "../../_components/ui/states.tsx";
import { decodeSegment } from "../../_lib/urls.ts";
import { pageUrl } from "../../_server/api.ts";
import { loadPower } from "./load-power.ts";

async function PowerNotFound(): Promise<ReactNode> {
  // Next.js gives this view no parameters.
  const name = decodeSegment((await pageUrl()).pathname.split("/")[2]);
  const suggestions = (await loadPower(name)).unknown?.suggestions ?? [];
  return (
    <NotFoundState title={`Nobody has the power “${name}”`}>
      {suggestions.length > 0 && <p>Did you mean:</p>}
      {suggestions.length > 0 && <PowerChips powers={suggestions.map((power) => ({ power }))} />}
      <SiteLink href="/powers?ranking=all" className="button primary">
        See every power
      </SiteLink>
    </NotFoundState>
  );
}

export default withRouteErrors(PowerNotFound);
