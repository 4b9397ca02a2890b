import type { ReactNode } from "react";
import { TimeSeries } from "../../_components/charts/time-series.tsx";
import { heroesWith } from "../../_components/hero/hero-text.ts";
import { Undated } from "../../_components/hero/undated.tsx";
import { withRouteErrors } from "../../_components/shell/route-errors.tsx";
import { ParamLink } from "../../_components/ui/navigation.tsx";
import { Section } from "../../_components/ui/page-parts.tsx";
import { HEROES } from "../../_lib/format.ts";
import { equalTo } from "../../_lib/selection.ts";
import { read } from "../../_server/api.ts";

async function Debuts({ team, params }: { team: string; params: URLSearchParams }): Promise<ReactNode> {
  const [from, to] = ["from", "to"].map((name) => params.get(name) || undefined);
  const histogram = await read("histogram", {
    query: { team: equalTo(team), attribute: "debut/month", interval: "month", from, to },
  });
  const listHref = heroesWith("team", team);
  const undated = <Undated histogram={histogram} listHref={listHref} />;
  const zoomOut = (from ?? to) && <ParamLink changes={{ from: null, to: null }}>Show all months</ParamLink>;
  return (
    <Section id="debuts" title="Debuts" lead="When each member first appeared, in this team or elsewhere.">
      {histogram.bins.length === 0 ? (
        <div>
          {undated} {zoomOut}
        </div>
      ) : (
        <TimeSeries
          title="Members’ debuts per month"
          subtitle="Drag across the chart to zoom. Click a bar to see who it is."
          yLabel="Debuts (heroes)"
          histogram={histogram}
          colour="var(--accent)"
          height={150}
          listHref={listHref}
          noun={HEROES}
          actions={zoomOut}
          note={undated}
        />
      )}
    </Section>
  );
}

export const DebutsSection = withRouteErrors(Debuts, "part");
