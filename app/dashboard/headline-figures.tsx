import type { ReactNode } from "react";
import { TOTAL_POWER } from "../../lib/features/heroes/schema.ts";
import { HeroLink } from "../_components/hero/hero-link.tsx";
import { formatHeight, formatWeight } from "../_components/hero/hero-text.ts";
import { facetsOf, type FieldFacet } from "../_components/resource/field-charts.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { type Figure, Figures } from "../_components/ui/page-parts.tsx";
import { formatNumber, formatShare } from "../_lib/format.ts";
import { filtersOn, listHref, type Selection } from "../_lib/selection.ts";
import { leadersIn } from "./leaders.ts";

interface HeadlineProps {
  selection: Selection;
  total: number;
  facets: readonly FieldFacet[];
}

async function Headline({ selection, total, facets }: HeadlineProps): Promise<ReactNode> {
  function mostCommon(label: string, name: string, base: number, note: (top: string) => string): Figure {
    const facet = facets.find(({ field }) => field.name === name)?.facet;
    const top = facet?.values.find(({ count }) => count > 0);
    if (top === undefined) return { label, value: "–" };
    return { label, value: formatShare(top.count / base), note: note(top.label) };
  }

  async function record(label: string, field: string, format: (value: number) => string): Promise<Figure> {
    const holder = (await leadersIn(selection, field)).heroes.at(0);
    if (holder === undefined) return { label, value: "–" };
    return { label, value: format(holder.value), note: <HeroLink name={holder.name} size={22} /> };
  }

  // As on the powers page, a power's share is of those with any power on record. The rest are unknown, not powerless.
  const withPowers = { ...selection.filters, powers: [...filtersOn(selection, "powers"), "missing:false"] };
  const { total: powered } = await facetsOf({ ...selection, filters: withPowers }, [], 0);
  const all = selection.resource.total;
  const figures = await Promise.all([
    record("Mightiest", TOTAL_POWER, (value) => `${formatNumber(value)} pts`),
    record("Tallest", "height", formatHeight),
    record("Heaviest", "weight", formatWeight),
  ]);
  const heroes: Figure = {
    label: "Heroes",
    value: <SiteLink href={listHref(selection)}>{formatNumber(total)}</SiteLink>,
    note: total === all ? "villains included" : `${formatShare(total / all)} of all ${formatNumber(all)}`,
  };
  return (
    <Figures
      figures={[
        heroes,
        mostCommon("Top publisher", "publisher", total, (top) => `are from ${top}`),
        mostCommon("Top power", "powers", powered, (top) => `of the ${formatNumber(powered)} with powers have ${top}`),
        ...figures,
      ]}
    />
  );
}

export const HeadlineFigures = withRouteErrors(Headline, "part");
