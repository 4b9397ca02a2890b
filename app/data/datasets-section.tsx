import type { ReactNode } from "react";
import { AdminsOnly, WritersOnly } from "../_components/editing/access.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { countOf, ROWS } from "../_lib/format.ts";
import { listPage } from "../_lib/members.ts";
import type { RouteResults } from "../_server/api.ts";
import { findResource } from "../_server/members.ts";
import { swaggerHref } from "./api-links.ts";
import styles from "./data.module.css";
import { DeleteDataset } from "./delete-dataset.tsx";
import { ImportPanel } from "./import/import-panel.tsx";

const COLUMNS = { one: "column", many: "columns" };

export function DatasetCards({ datasets }: { datasets: RouteResults["datasets"]["items"] }): ReactNode {
  return (
    <ul className={`columns ${styles.cards}`} aria-label="Datasets">
      {datasets.map((dataset) => (
        <li key={dataset.name} className="panel stack">
          <h3>
            <SiteLink href={listPage(dataset)}>{dataset.name}</SiteLink>
          </h3>
          <p className="small muted">
            {countOf(dataset.rows, ROWS)} and {countOf(dataset.columns.length, COLUMNS)}, from {dataset.file}
          </p>
          <div className="cluster">
            <a href={swaggerHref(dataset.name)} className="button small">
              API
            </a>
            <AdminsOnly>
              <DeleteDataset name={dataset.name} rows={dataset.rows} small />
            </AdminsOnly>
          </div>
        </li>
      ))}
    </ul>
  );
}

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
