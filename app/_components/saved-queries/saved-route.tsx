import type { ReactNode } from "react";
import { withParams } from "../../_lib/urls.ts";
import type { RouteResults } from "../../_server/api.ts";
import styles from "./saved-route.module.css";

export type SavedQuery = RouteResults["savedQuery"];

/** A saved query's address, with its defaults filled in, and its parameters. */
export function SavedRoute({ saved: { path, parameters } }: { saved: SavedQuery }): ReactNode {
  const defaults = parameters.map(({ name, default: values = [] }) => [name, [values].flat().map(String)] as const);
  const href = withParams(path, Object.fromEntries(defaults));
  return (
    <div className={styles.route}>
      <p className={styles.address}>
        GET <a href={href}>{href}</a>
      </p>
      <p className="small muted">
        {parameters.length === 0 ? "No parameters" : "Parameters: "}
        {parameters.map(({ name, type, many }) => `${name} (${type}${many ? ", repeatable" : ""})`).join(", ")}.{" "}
        <a href={withParams(href, { format: "csv" })}>Download CSV</a>
      </p>
    </div>
  );
}
