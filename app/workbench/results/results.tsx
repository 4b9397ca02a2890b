"use client";

import { lazy, type ReactNode, Suspense, useState } from "react";
import { QueryFailure, QueryWarnings } from "../../_components/query-editor/messages.tsx";
import { useUrlState } from "../../_components/ui/navigation.tsx";
import { EmptyState, LoadingState } from "../../_components/ui/states.tsx";
import { post } from "../../_lib/fetch-json.ts";
import { countOf, formatNumber, ROWS } from "../../_lib/format.ts";
import { saveFile } from "../../_lib/save-file.ts";
import { LocalLink } from "../local-link.tsx";
import type { QueryRequest } from "../question.ts";
import type { QueryResult, QueryState } from "../use-query.ts";
import { formatMs, PlanView } from "./plan-view.tsx";
import { RawView } from "./raw-view.tsx";
import styles from "./results.module.css";
import { TableView } from "./table-view.tsx";
import { chartShapeOf, entityColumns } from "./values.ts";

const ChartView = lazy(() => import("./chart-view.tsx"));
const GraphView = lazy(() => import("./graph-view.tsx"));

const DOWNLOADS = { CSV: "text/csv", JSON: "application/json", EDN: "application/edn" };

function Downloads({ question }: { question: QueryRequest }): ReactNode {
  const { atMoment } = useUrlState();
  const [error, setError] = useState<Error>();
  async function download(format: string, type: string): Promise<void> {
    setError(undefined);
    const response = await post(atMoment("/query/q"), question, type);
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

function Views({ answer, question }: { answer: QueryResult; question: QueryRequest }): ReactNode {
  const { params, hrefWith } = useUrlState();
  const shape = chartShapeOf(answer);
  const views = Object.entries({
    Table: <TableView answer={answer} />,
    Chart: shape && <ChartView answer={answer} shape={shape} question={question} />,
    Graph: entityColumns(answer).length > 1 && <GraphView answer={answer} question={question} />,
    EDN: <RawView answer={answer} format="edn" />,
    JSON: <RawView answer={answer} format="json" />,
    Plan: <PlanView steps={answer.plan ?? []} />,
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
        <Downloads question={question} />
      </div>
      <Suspense fallback={<LoadingState label="Drawing" />}>{view}</Suspense>
    </>
  );
}

function statusText(queryState: QueryState): string {
  if (queryState.status === "answered")
    return `${countOf(queryState.answer.total, ROWS)} in ${formatMs(queryState.answer["time-ms"])}`;
  return { idle: "Result", running: "Running…", cancelled: "Cancelled", failed: "No result" }[queryState.status];
}

interface ResultsProps {
  queryState: QueryState;
  question: QueryRequest | undefined;
  onCancel: () => void;
}

export function Results({ queryState, question, onCancel }: ResultsProps): ReactNode {
  const answer = queryState.status === "answered" ? queryState.answer : undefined;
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
      {answer && <QueryWarnings warnings={answer.warnings} />}
      {answer && answer.total > answer.rows.length && (
        <p className="notice">
          Only the first {formatNumber(answer.rows.length)} rows are shown. A download has them all.
        </p>
      )}
      {answer && question && <Views answer={answer} question={question} />}
    </section>
  );
}
