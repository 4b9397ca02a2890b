import type { ReactNode } from "react";
import type { Holders } from "../../lib/features/heroes/queries/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import { HeroGrid } from "../_components/hero/hero-grid.tsx";
import { describeCard, heroesWith } from "../_components/hero/hero-text.ts";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Pager } from "../_components/ui/pager.tsx";
import { integerParam } from "../_lib/selection.ts";
import { heroHref } from "../_lib/urls.ts";

const PAGE = 35;

/** The page of holders that the address asks for. */
export function pageOf(params: URLSearchParams): { offset: number; limit: number } {
  return { offset: integerParam(params, "offset", 0), limit: PAGE };
}

interface HolderListProps {
  title: string;
  powers: readonly string[];
  holders: Holders;
  params: URLSearchParams;
}

export function HolderList({ title, powers, holders: { items, total, source }, params }: HolderListProps): ReactNode {
  return (
    <div className="stack">
      <ChartFrame
        {...source}
        title={title}
        note={<SiteLink href={heroesWith("powers", ...powers)}>Filter, sort and export them all</SiteLink>}
        table={{
          columns: ["Hero", "Publisher", "Alignment", "Powers"],
          rows: items.map((hero) => [hero.name, hero.publisher ?? null, hero.alignment ?? null, hero.powers]),
          hrefs: items.map(({ name }) => heroHref(name)),
        }}
      >
        <HeroGrid
          names={items.map(({ name }) => name)}
          tips={items.map((hero) => `${hero.name}\n${describeCard(hero)}`)}
        />
      </ChartFrame>
      <Pager total={total} {...pageOf(params)} scroll={false} />
    </div>
  );
}
