import type { ReactNode } from "react";
import type { Histogram } from "../../lib/resources/model/shapes.ts";
import { axisOf, spanFilters } from "../_components/charts/bin-axis.ts";
import { HeroCard } from "../_components/hero/hero-link.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { Pager } from "../_components/ui/pager.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { formatMonth } from "../_lib/format.ts";
import { filtersOn, listHref, type Selection } from "../_lib/selection.ts";
import { read } from "../_server/api.ts";
import styles from "./timeline.module.css";

const PAGE_SIZE = 20;
const IN_ORDER = "debut/year:asc,debut/month:asc,name:asc";

interface Debut {
  readonly name: string;
  readonly publisher?: readonly string[];
  readonly "debut/year"?: number;
  readonly "debut/month"?: string;
}

interface DebutListProps {
  selection: Selection;
  histogram: Histogram;
  offset: number;
}

/** The heroes who debuted within the chart's axis, in order. */
async function DebutListSection({ selection, histogram, offset }: DebutListProps): Promise<ReactNode> {
  const axis = axisOf(histogram);
  const within = {
    [axis.parameter]: [...filtersOn(selection, axis.parameter), ...spanFilters(axis, [0, axis.labels.length - 1])],
  };
  const { items, total } = await read("listMembers", {
    params: { resource: "heroes" },
    query: {
      ...selection.filters,
      ...within,
      "order-by": IN_ORDER,
      fields: "name,publisher,debut/year,debut/month",
      limit: PAGE_SIZE,
      offset,
    },
  });
  if (total === 0) return null;
  return (
    <Section
      title="In order of appearance"
      lead={`Everyone who made a debut from ${axis.labels[0]} to ${axis.labels.at(-1)}.`}
      actions={<SiteLink href={listHref(selection, { ...within, "order-by": IN_ORDER })}>List them all</SiteLink>}
    >
      <ol className={`columns ${styles.debuts}`}>
        {(items as unknown as Debut[]).map(({ name, publisher = [], "debut/year": year, "debut/month": month }) => (
          <li key={name}>
            <HeroCard name={name}>
              {[month === undefined ? year : formatMonth(month), ...publisher].join(" · ")}
            </HeroCard>
          </li>
        ))}
      </ol>
      <Pager total={total} offset={offset} limit={PAGE_SIZE} scroll={false} />
    </Section>
  );
}

export const DebutList = withRouteErrors(DebutListSection, "part");
