import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Race } from "../../../lib/features/heroes/queries/shapes.ts";
import { BarList } from "../../_components/charts/bar-list.tsx";
import { HeroGrid } from "../../_components/hero/hero-grid.tsx";
import { heroesWith, POWERS } from "../../_components/hero/hero-text.ts";
import { PowerChips } from "../../_components/power/power-chips.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { countOf, formatNumber, formatShare, listOf } from "../../_lib/format.ts";
import { withParams } from "../../_lib/urls.ts";

const BARS = 10;

function summary({ members, powered, common, traits }: Race): string {
  const who = `${formatNumber(powered)}${powered < members ? " with powers on record" : ""}`;
  const powers =
    common.length > 0
      ? `All ${who} have ${countOf(common.length, POWERS)} in common.`
      : `No power is common to all ${who}.`;
  const shared = traits.map(({ attribute, value }) => `${label(attribute)} (${label(value)})`.toLowerCase());
  return [
    `${formatNumber(members)} heroes are of this race.`,
    powered > 1 && powers,
    shared.length > 0 && `They all have the same ${listOf(shared).replaceAll("color", "colour")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function RaceSection({ name, race }: { name: string; race: Race }): ReactNode {
  const title = `${label(race.race)}: what the race has in common`;
  const everyone = heroesWith("race", race.race);
  if (race.members === 1) {
    return (
      <Section id="race" title={`${label(race.race)}: one of a kind`}>
        <p className="muted">{name} is the only hero of this race on record.</p>
      </Section>
    );
  }
  const common = race.powered > 1 ? race.common : [];
  const rest = race.powers.items.filter(({ power }) => !common.includes(power)).slice(0, BARS);
  return (
    <Section id="race" title={title} lead={summary(race)}>
      <div className="columns halves">
        <div className="stack">
          {common.length > 0 && <h3>Powers that they all have</h3>}
          {common.length > 0 && <PowerChips powers={common.map((power) => ({ power }))} />}
          <h3>The others</h3>
          <HeroGrid names={race.names} />
          <p className="small">
            <SiteLink href={everyone}>See all {formatNumber(race.members)}</SiteLink>
          </p>
        </div>
        {rest.length > 0 && (
          <BarList
            {...race.powers.source}
            title={common.length > 0 ? "Powers that only some have" : "Their most common powers"}
            subtitle={`Among the ${formatNumber(race.powered)} with powers on record.`}
            columns={["Power", "Heroes"]}
            bars={rest.map(({ power, holders }) => ({
              label: label(power),
              value: holders,
              detail: `${formatShare(holders / race.powered)} of the race`,
              href: withParams(everyone, { powers: power }),
            }))}
          />
        )}
      </div>
    </Section>
  );
}
