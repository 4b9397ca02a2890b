import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Profile, SimilarHero, Weight } from "../../../lib/features/heroes/queries/shapes.ts";
import { TOTAL_POWER } from "../../../lib/features/heroes/schema.ts";
import { formatPercentile } from "../../_components/hero/hero-text.ts";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { Figures } from "../../_components/ui/page-parts.tsx";
import { formatNumber, formatShare } from "../../_lib/format.ts";
import { heroHref } from "../../_lib/urls.ts";

interface HeroFiguresProps {
  profile: Profile;
  closest?: SimilarHero;
  weight: Weight;
}

export function HeroFigures({ profile, closest, weight }: HeroFiguresProps): ReactNode {
  const { percentiles, powers, teams } = profile;
  const total = percentiles.items.find(({ rating }) => rating === TOTAL_POWER);
  const rarest = powers.items.at(0);
  const current = teams.filter(({ former }) => !former).length;
  const figures = [
    total && {
      label: "Total power",
      value: formatNumber(total.value),
      note: `${formatPercentile(total.percentile)} percentile`,
    },
    rarest && { label: "Powers", value: powers.items.length, note: `Rarest: ${label(rarest.power)}` },
    teams.at(0) && {
      label: "Teams",
      value: teams.length,
      note: `${current} current, ${teams.length - current} former`,
    },
    closest && {
      label: "Most alike",
      value: <SiteLink href={heroHref(closest.name)}>{closest.name}</SiteLink>,
      note: `${formatShare(closest.score)} ${weight === "rarity" ? "alike, by rarity" : "of their powers are shared"}`,
    },
  ].filter((figure) => figure !== undefined);
  return figures.length > 1 && <Figures figures={figures} />;
}
