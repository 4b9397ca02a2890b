import type { ReactNode } from "react";
import { countOf } from "../_lib/format.ts";
import { read } from "../_server/api.ts";
import { lookUp } from "../_server/lookup.ts";
import { EmptyState } from "../_components/ui/states.tsx";
import { HeroCard } from "../_components/hero/hero-link.tsx";
import { HeroPicker } from "../_components/hero/hero-picker.tsx";
import { POWERS } from "../_components/hero/hero-text.ts";
import { SharingCharts } from "../_components/hero/sharing-charts.tsx";
import { sharingQuery } from "../_components/hero/sharing-params.ts";
import { UnknownNotice } from "../_components/hero/unknown-notice.tsx";

const DEFAULT_HERO = "Storm";

/** Pick a hero, as `?hero=`, and see who shares each power and who is most alike. */
export async function PowerSharing({ params }: { params: URLSearchParams }): Promise<ReactNode> {
  const query = sharingQuery(params);
  const chosen = params.get("hero") || undefined;
  let lookup = await lookUp(read("powerSharing", { params: { name: chosen ?? DEFAULT_HERO }, query }));
  if (lookup.unknown && chosen === undefined) {
    const topHero = (await read("powerRanking")).heroes.items.at(0);
    if (topHero === undefined) return <EmptyState title="No hero has a power on record" />;
    lookup = { found: await read("powerSharing", { params: { name: topHero.name }, query }) };
  }
  const { found, unknown } = lookup;
  return (
    <div className="stack" style={{ gap: "var(--space-5)" }}>
      <div className="columns" style={{ gap: "var(--space-4) var(--space-6)", alignItems: "end" }}>
        {found && <HeroCard name={found.name}>{countOf(found.powers.items.length, POWERS)}</HeroCard>}
        <HeroPicker label="Pick a hero" />
      </div>
      {unknown && <UnknownNotice what="hero" {...unknown} />}
      {found?.powers.items.length === 0 && (
        <EmptyState title={`${found.name} has no powers on record`}>Pick someone else to see who is alike.</EmptyState>
      )}
      {found && found.powers.items.length > 0 && <SharingCharts sharing={found} />}
    </div>
  );
}
