"use client";

import { lazy, type ReactNode, Suspense, useState } from "react";
import { QueryFailure, QueryWarnings } from "../../_components/query-editor/messages.tsx";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { EmptyState, LoadingState } from "../../_components/ui/states.tsx";
import { post } from "../../_lib/fetch-json.ts";
import { countOf, formatNumber, ROWS } from "../../_lib/format.ts";
import { saveFile } from "../../_lib/save-file.ts";
import { LocalLink } from "../local-link.tsx";
import type { QueryRequest } from "../query-request.ts";
import type { QueryResult, QueryState } from "../use-query.ts";
import { formatMs, PlanView } from "./plan-view.tsx";
import { RawView } from "./raw-view.tsx";
import styles from "./results.module.css";
import { TableView } from "./table-view.tsx";
import { chartShapeOf, entityColumns } from "./values.ts";

const ChartView = lazy(() => import("./chart-view.tsx"));
const GraphView = lazy(() => import("./graph-view.tsx"));

const DOWNLOADS = { CSV: "text/csv", JSON: "application/json", EDN: "application/edn" };

function Downloads({ request }: { request: QueryRequest }): ReactNode {
  const { withPageTime } = useUrlState();
  const [error, setError] = useState<Error>();
  async function download(format: string, type: string): Promise<void> {
    setError(undefined);
    const response = await post(withPageTime("/query/q"), request, type);
    saveFile("result", format.toLowerCase(), await response.blob());
  }
  return (
    <div className="cluster small">
      <span className="muted">Download all</span>
      {Object.entries(DOWNLOADS).map(([format, type]) => (
        <button
          key={format}
          className="text-button"
          aria-label={`Download ${format}`}
          onClick={() => void download(format, type).catch(setError)}
        >
          {format}
        </button>
      ))}
      {error && <QueryFailure error={error} />}
    </div>
  );
}

function Views({ result, request }: { result: QueryResult; request: QueryRequest }): ReactNode {
  const { params, hrefWith } = useUrlState();
  const shape = chartShapeOf(result);
  const views = Object.entries({
    Table: <TableView result={result} />,
    Chart: shape && <ChartView result={result} shape={shape} request={request} />,
    Graph: entityColumns(result).length > 1 && <GraphView result={result} request={request} />,
    EDN: <RawView result={result} format="edn" />,
    JSON: <RawView result={result} format="json" />,
    Plan: <PlanView steps={result.plan ?? []} />,
  }).filter(([, view]) => view);
  const [chosen, view] = views.find(([name]) => name.toLowerCase() === params.get("view")) ?? views[0];
  return (
    <>
      <div className={styles.bar}>
        <nav className="segmented" aria-label="Views of the result">
          {views.map(([name]) => (
            <LocalLink key={name} href={hrefWith({ view: name.toLowerCase() })} aria-current={name === chosen}>
              {name}
            </LocalLink>
          ))}
        </nav>
        <Downloads request={request} />
      </div>
      <Suspense fallback={<LoadingState label="Drawing" />}>{view}</Suspense>
    </>
  );
}

function statusText(queryState: QueryState): string {
  if (queryState.status === "succeeded")
    return `${countOf(queryState.result.total, ROWS)} in ${formatMs(queryState.result["time-ms"])}`;
  return { idle: "Result", running: "Running…", cancelled: "Cancelled", failed: "No result" }[queryState.status];
}

interface ResultsProps {
  queryState: QueryState;
  request: QueryRequest | undefined;
  onCancel: () => void;
}

export function Results({ queryState, request, onCancel }: ResultsProps): ReactNode {
  const result = queryState.status === "succeeded" ? queryState.result : undefined;
  return (
    <section className={styles.results} aria-label="Result">
      <div className={styles.bar}>
        <h2 aria-live="polite">{statusText(queryState)}</h2>
        {queryState.status === "running" && (
          <button className="button small danger" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
      {queryState.status === "idle" && (
        <EmptyState sound="Psst!" title="Nothing has been asked yet">
          Run the query above, or choose an attribute or a query from the gallery.
        </EmptyState>
      )}
      {queryState.status === "failed" && <QueryFailure error={queryState.error} />}
      {result && <QueryWarnings warnings={result.warnings} />}
      {result && result.total > result.rows.length && (
        <p className="notice">
          Only the first {formatNumber(result.rows.length)} rows are shown. A download has them all.
        </p>
      )}
      {result && request && <Views result={result} request={request} />}
    </section>
  );
}
