import type { ReactNode } from "react";
import { WritersOnly } from "../_components/editing/access.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import type { RouteResults } from "../_server/api.ts";
import { findResource } from "../_server/members.ts";
import { DatasetCards } from "./dataset-cards.tsx";
import { ImportPanel } from "./import/import-panel.tsx";

export async function DatasetsSection({
  datasets,
}: {
  datasets: RouteResults["datasets"]["items"];
}): Promise<ReactNode> {
  const heroes = await findResource("heroes");
  return (
    <Section
      id="tables"
      title="Your own tables"
      lead="Any CSV, Excel, JSON or Parquet file becomes a REST API with search, history and a page of charts. Import it again to update its rows."
    >
      {datasets.length > 0 && <DatasetCards datasets={datasets} />}
      <WritersOnly to="import a table">
        <ImportPanel targets={[...(heroes ? [heroes] : []), ...datasets].map(({ name }) => name)} />
      </WritersOnly>
    </Section>
  );
}
