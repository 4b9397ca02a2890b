import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { label } from "../../../lib/features/heroes/labels.ts";
import type { Breakdown } from "../../../lib/features/heroes/queries/shapes.ts";
import { BarList } from "../../_components/charts/bar-list.tsx";
import { allOfHref, heroesWith, ordinal, POWERS } from "../../_components/hero/hero-text.ts";
import { unlessRouteError, withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { SiteLink } from "../../_components/ui/navigation.tsx";
import { PageHeader, Section } from "../../_components/ui/page-parts.tsx";
import { colourOf } from "../../_lib/colours.ts";
import { countOf, formatShare, HEROES } from "../../_lib/format.ts";
import { pageMetadata } from "../../_lib/page-metadata.ts";
import { decodeSegment, type PageProps, toParams, withParams } from "../../_lib/urls.ts";
import { read } from "../../_server/api.ts";
import { HolderList } from "../holder-list.tsx";
import { CompanionsChart } from "./companions-chart.tsx";
import { loadPower } from "./load-power.ts";

interface PowerPageProps extends PageProps {
  params: Promise<{ power: string }>;
}

export async function generateMetadata({ params }: PowerPageProps): Promise<Metadata> {
  const power = decodeSegment((await params).power);
  const { found, unknown } = (await unlessRouteError(loadPower(power))) ?? {};
  if (!found) return { title: unknown ? "No such power" : label(power) };
  return pageMetadata(
    label(power),
    `The ${countOf(found.total, HEROES)} with ${label(power)}, and the powers that come with it.`,
    { power },
  );
}

const MAX_BARS = 6;

interface BreakdownProps {
  power: string;
  field: "publisher" | "alignment";
  breakdown: Breakdown;
}

function BreakdownChart({ power, field, breakdown: { items, source } }: BreakdownProps): ReactNode {
  if (items.length === 0) return null;
  return (
    <BarList
      {...source}
      title={`Holders by ${field}`}
      note={items.length > MAX_BARS && `The largest ${MAX_BARS} of ${items.length}.`}
      columns={[label(field), "Heroes"]}
      bars={items.slice(0, MAX_BARS).map(({ value, heroes }) => ({
        label: field === "publisher" ? value : label(value),
        value: heroes,
        colour: colourOf(field, value),
        href: withParams(heroesWith(field, value), { powers: power }),
      }))}
    />
  );
}

async function PowerPage({ params, searchParams }: PowerPageProps): Promise<ReactNode> {
  const power = decodeSegment((await params).power);
  const { found: holders } = await loadPower(power);
  if (holders === undefined) notFound();
  const { total, powered } = holders;
  const all = (await read("powerRanking")).powers.items;
  const rank = all.filter((other) => other.holders > total).length + 1;
  const tied = all.filter((other) => other.holders === total).length > 1;
  const place = [tied && "joint", rank > 1 && ordinal(rank), "most common"].filter(Boolean).join(" ");
  return (
    <>
      <PageHeader
        kicker="Power"
        title={label(power)}
        actions={
          <SiteLink href={allOfHref(power)} className="button primary">
            Combine with other powers
          </SiteLink>
        }
      >
        {countOf(total, HEROES)} {total === 1 ? "has" : "have"} it, {formatShare(total / powered)} of those with any
        power on record. That makes it the {place} of{" "}
        <SiteLink href="/powers?ranking=all">{countOf(all.length, POWERS)}</SiteLink>.
      </PageHeader>
      <Section id="holders" title="Holders">
        <HolderList title="From A to Z" powers={[power]} holders={holders} params={toParams(await searchParams)} />
      </Section>
      <Section id="companions" title="Companions" lead="The powers that come with it, and the company that it keeps.">
        <div className="columns halves">
          {holders.companions.items.length > 0 && <CompanionsChart power={power} holders={holders} />}
          <div className="stack" style={{ gap: "var(--space-6)" }}>
            <BreakdownChart power={power} field="publisher" breakdown={holders.publishers} />
            <BreakdownChart power={power} field="alignment" breakdown={holders.alignments} />
          </div>
        </div>
      </Section>
    </>
  );
}

export default withRouteErrors(PowerPage);
