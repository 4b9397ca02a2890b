import { cache, type ReactNode } from "react";
import { chartsPage } from "../../_lib/members.ts";
import { allFields, filterLabels, narrowed, type Selection, selectionOf } from "../../_lib/selection.ts";
import { read, type RouteResults } from "../../_server/api.ts";
import { writeRestriction } from "../../_server/members.ts";
import { unlessRouteError } from "../shell/route-errors.tsx";
import { SiteLink } from "../ui/navigation.tsx";
import { Section } from "../ui/page-parts.tsx";
import { LazyChartView } from "./lazy-chart-view.tsx";
import { loadChart } from "./load-chart.ts";
import { PinButton } from "./pin-button.tsx";
import { questionOf } from "./question.ts";

type Pin = RouteResults["listPins"]["items"][number];

export const pinsOf = cache(
  async (resource: string): Promise<Pin[]> => (await read("listPins", { params: { resource } })).items,
);

/** Whether the resource still has every field that the pin names. Without one, the chart would quietly be another. */
function isIntact(selection: Selection, params: URLSearchParams): boolean {
  const question = questionOf(selection, params);
  const known = new Set(["q", ...allFields(selection).map(({ parameter }) => parameter)]);
  return (
    question?.measure.term === (params.get("chart.measure") ?? "count") &&
    params.has("chart.split") === (question.split !== undefined) &&
    [...params.keys()].every((name) => name.startsWith("chart.") || known.has(name))
  );
}

async function PinnedChart({ selection, pin }: { selection: Selection; pin: Pin }): Promise<ReactNode> {
  const params = new URLSearchParams(pin.parameters);
  const own = selectionOf(selection, params);
  // A page has one search, so the visitor's takes the place of the pin's.
  const both = Object.entries(selection.filters).reduce(
    (before, [name, filters]) => narrowed(before, name, filters),
    own,
  );
  const question = isIntact(own, params) ? questionOf(own, params) : undefined;
  const chart = question && (await unlessRouteError(loadChart(both, question)));
  const unpin = !(await writeRestriction()) && <PinButton resource={selection.resource.name} {...pin} />;
  if (!chart) {
    return (
      <div className="notice stack" style={{ justifyItems: "start" }}>
        <p>
          <b>{pin.title}</b> cannot be drawn from the columns as they are.
        </p>
        {unpin}
      </div>
    );
  }
  const actions = (
    <>
      <SiteLink href={`${chartsPage(selection.resource)}?${params.toString()}`}>Open in the builder</SiteLink>
      {unpin}
    </>
  );
  const subtitle = filterLabels(own)
    .map(({ text }) => text)
    .join(" · ");
  return (
    <LazyChartView
      chart={chart}
      title={pin.title}
      subtitle={subtitle}
      actions={actions}
      colour="var(--data-blue)"
      height={220}
    />
  );
}

/** The charts that editors have pinned, under the page's filters as well as their own. */
export async function PinnedCharts({ selection }: { selection: Selection }): Promise<ReactNode> {
  const pins = await pinsOf(selection.resource.name);
  if (pins.length === 0) return null;
  return (
    <Section id="pinned" title="Pinned charts">
      <div className={pins.length > 1 ? "columns halves" : undefined}>
        {pins.map((pin) => (
          <PinnedChart key={pin.id} selection={selection} pin={pin} />
        ))}
      </div>
    </Section>
  );
}
