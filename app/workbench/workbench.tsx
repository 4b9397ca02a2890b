"use client";

import { type ReactNode, useEffect, useState } from "react";
import { formatQuery } from "../_components/query-editor/datalog-text/format.ts";
import { QueryEditor } from "../_components/query-editor/query-editor.tsx";
import { useUrlState } from "../_components/ui/navigation.tsx";
import { useStoredList } from "../_lib/use-stored.ts";
import type { RouteResults } from "../_server/api.ts";
import { CopyButtons } from "./copy-buttons.tsx";
import { EntityBrowser } from "./entity-browser.tsx";
import { InputFields, TimeFields } from "./fields.tsx";
import { Library, RECENT_QUERIES } from "./library.tsx";
import { goTo } from "./local-link.tsx";
import { draftOf, type QueryRequest, questionOf } from "./question.ts";
import { Results } from "./results/results.tsx";
import { useQuery } from "./use-query.ts";
import styles from "./workbench.module.css";

const FIRST_QUESTION: QueryRequest = {
  query: `[:find ?name (count ?power)
 :in $ ?alignment
 :where [?hero :alignment ?alignment]
        [?hero :name ?name]
        [?hero :powers ?power]
 :order-by [(count ?power) :desc]]`,
  args: "[:bad]",
};

const MOST_RECENT = 20;

interface WorkbenchProps {
  vocabulary: RouteResults["vocabulary"];
  gallery: RouteResults["namedQueries"]["items"];
}

/** The URL holds the query that ran last. The editor holds the text being edited, until it is run. */
export function Workbench({ vocabulary, gallery }: WorkbenchProps): ReactNode {
  const { params, hrefWith, atMoment } = useUrlState();
  const query = params.get("query");
  const asked = query === null ? undefined : { query, args: params.get("args") ?? undefined };
  const askedKey = JSON.stringify(asked);
  const { queryState, again, cancel } = useQuery(asked, atMoment("/api/query"));

  const [draft, setDraft] = useState(() => draftOf(asked ?? FIRST_QUESTION));
  const [draftedFrom, setDraftedFrom] = useState(askedKey);
  const next = questionOf(draft);
  if (draftedFrom !== askedKey) {
    setDraftedFrom(askedKey);
    if (JSON.stringify(next) !== askedKey) setDraft(draftOf(asked ?? FIRST_QUESTION));
  }

  const [, changeRecent] = useStoredList(RECENT_QUERIES);
  useEffect(() => {
    if (queryState.status !== "answered") return;
    changeRecent((recent) => [askedKey, ...recent.filter((other) => other !== askedKey)].slice(0, MOST_RECENT));
  }, [queryState.status, askedKey, changeRecent]);

  function ask(question: QueryRequest): void {
    if (JSON.stringify(question) === askedKey) again();
    goTo(hrefWith({ query: question.query, args: question.args, entity: null, "order-by": null }));
  }

  function open(question: QueryRequest): void {
    setDraft(draftOf(question));
    ask(question);
    document.getElementById("query")?.scrollIntoView({ block: "nearest" });
  }

  return (
    <div className={styles.layout}>
      <div className={styles.main}>
        <div id="query" className={styles.query}>
          <QueryEditor
            label="Query"
            value={draft.query}
            onChange={(text) => setDraft((current) => ({ ...current, query: text }))}
            onRun={() => ask(next)}
            vocabulary={vocabulary}
            rules={draft.inputs.get("%")}
            checkUrl={atMoment("/api/query/check")}
          />
          <p className={styles.keys}>
            <kbd>Ctrl</kbd> or <kbd>⌘</kbd> with <kbd>Enter</kbd> runs, with <kbd>I</kbd> selects the enclosing form.{" "}
            <kbd>Ctrl</kbd> <kbd>Space</kbd> completes. <kbd>F8</kbd> goes to a mistake.
          </p>
          <InputFields draft={draft} onChange={setDraft} onRun={() => ask(next)} />
          <div className={styles.toolbar}>
            <div className="cluster">
              <button className="button primary" onClick={() => ask(next)}>
                Run
              </button>
              <button className="button" onClick={() => setDraft({ ...draft, query: formatQuery(draft.query) })}>
                Format
              </button>
              <CopyButtons question={next} />
            </div>
            <TimeFields />
          </div>
        </div>
        {params.has("entity") ? (
          <EntityBrowser hasResult={asked !== undefined} />
        ) : (
          <Results queryState={queryState} question={asked} onCancel={cancel} />
        )}
      </div>
      <Library vocabulary={vocabulary} gallery={gallery} onOpen={open} />
    </div>
  );
}
