import type { ReactNode } from "react";
import { AdminsOnly } from "../_components/editing/access.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { countOf, ROWS } from "../_lib/format.ts";
import { listPage } from "../_lib/members.ts";
import type { RouteResults } from "../_server/api.ts";
import { swaggerHref } from "./api-links.ts";
import styles from "./data.module.css";
import { DeleteDataset } from "./delete-dataset.tsx";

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
