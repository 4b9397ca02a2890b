import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import { Section } from "../_components/ui/page-parts.tsx";
import { ParamTabs } from "../_components/ui/param-controls.tsx";
import { read } from "../_server/api.ts";
import { AffinityChart } from "./affinity-chart.tsx";

const GROUPINGS = ["publisher", "alignment", "decade"] as const;
const POWERS_SHOWN = 20;

export async function AffinitySection({ params }: { params: URLSearchParams }): Promise<ReactNode> {
  const by = GROUPINGS.find((each) => each === params.get("group-by")) ?? GROUPINGS[0];
  const affinity = await read("powerAffinity", { query: { by, size: POWERS_SHOWN } });
  const options = GROUPINGS.map((value) => ({ value, label: label(value) }));
  return (
    <Section
      id="affinity"
      title="Who favours which powers"
      lead="Each group has its habits. Read along a row to see where it departs from everyone else."
      actions={<ParamTabs label="Group by" param="group-by" value={by} options={options} />}
    >
      {affinity.groups.length > 0 ? (
        <AffinityChart affinity={affinity} />
      ) : (
        <p className="notice">No hero with powers has a known {by === "decade" ? "debut" : by}.</p>
      )}
    </Section>
  );
}
