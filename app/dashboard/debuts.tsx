import { greatest } from "d3";
import type { ReactNode } from "react";
import { HistogramChart } from "../_components/charts/histogram.tsx";
import { Undated } from "../_components/hero/undated.tsx";
import { linkedHistogram, linkedProps } from "../_components/resource/field-charts.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { withRouteErrors } from "../_components/shell/route-errors.tsx";
import { fieldsNamed, type Selection } from "../_lib/selection.ts";
import { withParams } from "../_lib/urls.ts";

async function DebutsSection({ selection }: { selection: Selection }): Promise<ReactNode> {
  const field = fieldsNamed(selection.resource, ["debut/month"]).at(0);
  if (field === undefined) return null;
  const histogram = await linkedHistogram(selection, field, { interval: "month" });
  const filled = histogram.bins.filter(({ count }) => count > 0);
  const busiest = greatest(filled, ({ count }) => count);
  const linked = linkedProps(selection, field);
  return (
    <Section
      title="When they arrived"
      lead={
        busiest &&
        `From ${filled[0].label} to ${filled[filled.length - 1].label}. No month was busier than ${busiest.label}.`
      }
      actions={<SiteLink href={withParams("/timeline", selection.filters)}>Open the timeline</SiteLink>}
    >
      <HistogramChart
        {...linked}
        title="Debuts per month"
        histogram={histogram}
        colour="var(--accent)"
        height={190}
        callOutPeak
        note={<Undated histogram={histogram} listHref={linked.listHref} />}
      />
    </Section>
  );
}

export const Debuts = withRouteErrors(DebutsSection, "part");
