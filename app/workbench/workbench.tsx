"use client";

import { type ReactNode, useEffect, useState } from "react";
import { formatQuery } from "../_components/query-editor/datalog-text/format.ts";
import { QueryEditor } from "../_components/query-editor/query-editor.tsx";
import { SaveQueryButton } from "../_components/saved-queries/save-query-button.tsx";
import type { SavedQuery } from "../_components/saved-queries/saved-route.tsx";
import { useUrlState } from "../_components/ui/navigation.tsx";
import { useStoredList } from "../_lib/use-stored.ts";
import type { RouteResults } from "../_server/api.ts";
import { CopyButtons } from "./copy-buttons.tsx";
import { EntityBrowser } from "./entity-browser.tsx";
import { InputFields, TimeFields } from "./fields.tsx";
import { Library, RECENT_QUERIES } from "./library.tsx";
import { goTo } from "./local-link.tsx";
import { OpenedQuery } from "./opened-query.tsx";
import { defaultsOf, inputOf, type QueryRequest, requestOf } from "./query-request.ts";
import { Results } from "./results/results.tsx";
import { useQuery } from "./use-query.ts";
import styles from "./workbench.module.css";

const DEFAULT_QUERY: QueryRequest = {
  query: `[:find ?name (count ?power)
 :in $ ?alignment
 :where [?hero :alignment ?alignment]
        [?hero :name ?name]
        [?hero :powers ?power]
 :order-by [(count ?power) :desc]]`,
  args: "[:bad]",
};

const MAX_RECENT = 20;

interface WorkbenchProps {
  vocabulary: RouteResults["vocabulary"];
  gallery: RouteResults["namedQueries"]["items"];
  saved: readonly SavedQuery[];
  canWrite: boolean;
}

/** The URL holds the query that ran last. The editor holds the text being edited, until it is run. */
export function Workbench({ vocabulary, gallery, saved, canWrite }: WorkbenchProps): ReactNode {
  const { params, hrefWith, withPageTime } = useUrlState();
  const query = params.get("query");
  const submitted = query === null ? undefined : { query, args: params.get("args") ?? undefined };
  const submittedKey = JSON.stringify(submitted);
  const { queryState, rerun, cancel } = useQuery(submitted, withPageTime("/api/query"));

  const [input, setInput] = useState(() => inputOf(submitted ?? DEFAULT_QUERY));
  const [loadedKey, setLoadedKey] = useState(submittedKey);
  const next = requestOf(input);
  if (loadedKey !== submittedKey) {
    setLoadedKey(submittedKey);
    if (JSON.stringify(next) !== submittedKey) setInput(inputOf(submitted ?? DEFAULT_QUERY));
  }

  const [, changeRecent] = useStoredList(RECENT_QUERIES);
  useEffect(() => {
    if (queryState.status !== "succeeded") return;
    changeRecent((recent) => [submittedKey, ...recent.filter((other) => other !== submittedKey)].slice(0, MAX_RECENT));
  }, [queryState.status, submittedKey, changeRecent]);

  const opened = saved.find(({ name }) => name === params.get("saved"));

  function run(request: QueryRequest, savedName = opened?.name ?? null): void {
    if (JSON.stringify(request) === submittedKey) rerun();
    goTo(hrefWith({ query: request.query, args: request.args, saved: savedName, entity: null, "order-by": null }));
  }

  function open(request: QueryRequest, savedName?: string): void {
    setInput(inputOf(request));
    run(request, savedName ?? null);
    document.getElementById("query")?.scrollIntoView({ block: "nearest" });
  }

  return (
    <div className={styles.layout}>
      <div className={styles.main}>
        <div id="query" className={styles.query}>
          {opened && <OpenedQuery saved={opened} canWrite={canWrite} />}
          <QueryEditor
            label="Query"
            value={input.query}
            onChange={(text) => setInput((current) => ({ ...current, query: text }))}
            onRun={() => run(next)}
            vocabulary={vocabulary}
            rules={input.inputs.get("%")}
            checkUrl={withPageTime("/api/query/check")}
          />
          <p className={styles.keys}>
            <kbd>Ctrl</kbd> or <kbd>⌘</kbd> with <kbd>Enter</kbd> runs, with <kbd>I</kbd> selects the enclosing form.{" "}
            <kbd>Ctrl</kbd> <kbd>Space</kbd> completes. <kbd>F8</kbd> goes to a mistake.
          </p>
          <InputFields value={input} onChange={setInput} onRun={() => run(next)} />
          <div className={styles.toolbar}>
            <div className="cluster">
              <button className="button primary" onClick={() => run(next)}>
                Run
              </button>
              <button className="button" onClick={() => setInput({ ...input, query: formatQuery(input.query) })}>
                Format
              </button>
              {canWrite && (
                <SaveQueryButton
                  query={input.query}
                  args={defaultsOf(input)}
                  name={opened?.name}
                  description={opened?.description}
                />
              )}
              <CopyButtons request={next} />
            </div>
            <TimeFields />
          </div>
        </div>
        {params.has("entity") ? (
          <EntityBrowser hasResult={submitted !== undefined} />
        ) : (
          <Results queryState={queryState} request={submitted} onCancel={cancel} />
        )}
      </div>
      <Library vocabulary={vocabulary} gallery={gallery} saved={saved} onOpen={open} />
    </div>
  );
}
