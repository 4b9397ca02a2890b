import type { ReactNode } from "react";
import { countOf } from "../../_lib/format.ts";
import { read } from "../../_server/api.ts";
import { lookUp } from "../../_server/lookup.ts";
import { EmptyState } from "../ui/states.tsx";
import { HeroCard } from "./hero-link.tsx";
import { HeroPicker } from "./hero-picker.tsx";
import { POWERS } from "./hero-text.ts";
import { SharingCharts } from "./sharing-charts.tsx";
import { sharingQuery } from "./sharing.ts";
import { UnknownNotice } from "./unknown-notice.tsx";

const OPENING_HERO = "Storm";

/** Pick a hero, as `?hero=`, and see who shares each power and who is most alike. */
export async function PowerSharing({ params }: { params: URLSearchParams }): Promise<ReactNode> {
  const query = sharingQuery(params);
  const chosen = params.get("hero") || undefined;
  let answer = await lookUp(read("powerSharing", { params: { name: chosen ?? OPENING_HERO }, query }));
  if (answer.unknown && chosen === undefined) {
    const mightiest = (await read("powerRanking")).heroes.items.at(0);
    if (mightiest === undefined) return <EmptyState title="No hero has a power on record" />;
    answer = { found: await read("powerSharing", { params: { name: mightiest.name }, query }) };
  }
  const { found, unknown } = answer;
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
