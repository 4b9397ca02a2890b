import type { Metadata } from "next";
import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import { joinList } from "../../lib/resources/model/filter-syntax.ts";
import type { Facet, Histogram } from "../../lib/resources/model/shapes.ts";
import { TimeSeries } from "../_components/charts/time-series.tsx";
import { NoHeroes } from "../_components/hero/no-heroes.tsx";
import { Undated } from "../_components/hero/undated.tsx";
import { facetsOf } from "../_components/resource/field-charts.tsx";
import { clearFilters, FilterBar } from "../_components/resource/filter-bar.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { ParamLink } from "../_components/ui/navigation.tsx";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { pageMetadata } from "../_lib/page-metadata.ts";
import { fieldsNamed, filtersOn, integerParam, listHref, type Selection } from "../_lib/selection.ts";
import { type PageProps, toParams } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import { heroSelection } from "../_server/hero-selection.ts";
import { SeriesControls, ViewControls, ZoomControls } from "./controls.tsx";
import { DebutList } from "./debut-list.tsx";
import styles from "./timeline.module.css";
import { type Period, readView, type TimelineView } from "./view.ts";

export const metadata: Metadata = pageMetadata(
  "Timeline",
  "When each hero first appeared, by publisher, alignment, gender or power.",
  { page: "timeline" },
);

const FIRST_SERIES = 4;
const MAX_CHOICES = 500;

function debuts(selection: Selection, view: TimelineView): Promise<Histogram> {
  const { interval, splitBy, series, from, to } = view;
  const measure = view.measure === "percentile-rank" && series.length === 0 ? "count" : view.measure;
  const split = series.length > 0 && { "split-by": splitBy, series: joinList(series) };
  const rating = measure === "percentile" && { of: view.rating, percentile: view.percentile };
  return read("histogram", {
    query: {
      ...selection.filters,
      attribute: "debut/month",
      axis: "all",
      interval,
      measure,
      from,
      to,
      ...split,
      ...rating,
    },
  });
}

/** The values that could be series, those with the most debuts first. One without any would be an empty lane. */
async function seriesChoices(selection: Selection, { splitBy }: TimelineView): Promise<Facet["values"]> {
  if (splitBy === undefined) return [];
  const dated = { ...selection.filters, "debut/year": [...filtersOn(selection, "debut/year"), "missing:false"] };
  const { facets } = await facetsOf(
    { ...selection, filters: dated },
    fieldsNamed(selection.resource, [splitBy]),
    MAX_CHOICES,
  );
  return facets.flatMap(({ facet }) => facet.values).filter(({ count }) => count > 0);
}

function periodOf({ bins }: Histogram): Period {
  return [bins.at(0)?.from ?? 0, bins.at(-1)?.to ?? 0];
}

function chartText(view: TimelineView): { title: string; subtitle: string; yLabel: string } {
  const { interval, splitBy, measure, percentile } = view;
  const per = `per ${interval}${splitBy ? `, by ${splitBy === "powers" ? "power" : splitBy}` : ""}`;
  const reading = `A dot on the baseline is 0; a hatched ${interval} had no heroes to measure.`;
  if (measure === "count") {
    return {
      title: `Debuts ${per}`,
      subtitle: "Drag across the chart to zoom. Click a bar to see who it is.",
      yLabel: "Debuts (heroes)",
    };
  }
  if (measure === "percentile-rank") {
    const subtitle = `Where each series stands among those shown, by its debuts in the ${interval}. ${reading}`;
    return { title: `Rank ${per}`, subtitle, yLabel: "Percentile rank (0–100)" };
  }
  const quantity = `${label(view.rating)}, ${percentile === 50 ? "median" : `percentile ${percentile}`}`;
  return { title: `${label(view.rating)} of newcomers ${per}`, subtitle: reading, yLabel: `${quantity} (points)` };
}

async function TimelinePage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = toParams(await searchParams);
  const selection = await heroSelection(params);
  if (selection === undefined) return <NoHeroes />;
  const view = readView(params);
  const zoomed = view.from !== undefined || view.to !== undefined;
  const choices = await seriesChoices(selection, view);
  const series =
    view.series.length > 0 ? view.series : choices.slice(0, FIRST_SERIES).map(({ value }) => String(value));
  const [histogram, whole] = await Promise.all([
    debuts(selection, { ...view, series }),
    read("histogram", { query: { attribute: "debut/month", interval: "year" } }),
  ]);
  const everyone = listHref(selection);

  return (
    <>
      <PageHeader kicker="Meanwhile…" title="A timeline of debuts">
        When each hero first appeared, with every series on the same unbroken axis.
      </PageHeader>
      <div className="stack">
        <div className={styles.controls}>
          <ViewControls view={view} />
        </div>
        {histogram.series && <SeriesControls shown={histogram.series} choices={choices} />}
        {Object.keys(selection.filters).length > 0 && <FilterBar selection={selection} total={histogram.total} />}
        <div className={styles.chart}>
          {histogram.bins.length === 0 ? (
            <EmptyState title="No debuts to draw">
              <Undated histogram={histogram} listHref={everyone} />
              <ParamLink changes={{ ...clearFilters(selection), from: null, to: null }} className="button">
                Show all heroes and years
              </ParamLink>
            </EmptyState>
          ) : (
            <TimeSeries
              {...chartText(view)}
              level={2}
              histogram={histogram}
              splitBy={view.splitBy}
              colour="var(--accent)"
              listHref={everyone}
              noun={selection.noun}
              actions={<ZoomControls shown={periodOf(histogram)} whole={periodOf(whole)} zoomed={zoomed} />}
              note={<Undated histogram={histogram} listHref={everyone} />}
            />
          )}
        </div>
      </div>
      {histogram.bins.length > 0 && (
        <DebutList selection={selection} histogram={histogram} offset={integerParam(params, "offset", 0)} />
      )}
    </>
  );
}

export default withRouteErrors(TimelinePage);
