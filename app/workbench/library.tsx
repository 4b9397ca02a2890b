"use client";

import { type ReactNode, useState } from "react";
import { kw, printEdn } from "../../lib/edn/index.ts";
import { Code } from "../_components/query-editor/code.tsx";
import type { SavedQuery } from "../_components/saved-queries/saved-route.tsx";
import { formatNumber } from "../_lib/format.ts";
import { useStoredList } from "../_lib/use-stored.ts";
import type { RouteResults } from "../_server/api.ts";
import styles from "./library.module.css";
import type { QueryRequest } from "./query-request.ts";

export const RECENT_QUERIES = "recent-queries";

const TABS = ["Schema", "Gallery", "Saved", "Recent"] as const;
const WHEN_EMPTY: Partial<Record<(typeof TABS)[number], string>> = {
  Saved: "A query that an editor saves is listed here, for everyone.",
  Recent: "What you run is kept here, in this browser.",
};
const PREVIEW_LENGTH = 140;

interface LibraryItem {
  readonly key: string;
  readonly title: ReactNode;
  readonly note?: string;
  readonly figure?: string;
  readonly request: QueryRequest;
}

function schemaEntries({ attributes }: RouteResults["vocabulary"]): LibraryItem[] {
  // The heroes’ own attributes come first, and bookkeeping last.
  const rank = (name: string): number => Number(name.includes("/")) + Number(/^(db|load|dataset|hero)[./]/.test(name));
  return attributes
    .toSorted((a, b) => rank(a.name) - rank(b.name))
    .map(({ name, type = "any type", many, doc = "", count }) => {
      const attribute = printEdn(kw(name));
      const query = ["keyword", "boolean"].includes(type)
        ? `[:find ?value (count ?entity)\n :where [?entity ${attribute} ?value]\n :order-by [(count ?entity) :desc]]`
        : `[:find ?entity ?value\n :where [?entity ${attribute} ?value]]`;
      const note = `${type}${many ? ", many" : ""}${doc && `. ${doc}`}`;
      return {
        key: attribute,
        title: <Code text={attribute} />,
        note,
        figure: formatNumber(count),
        request: { query },
      };
    });
}

function recentEntries(stored: readonly string[]): LibraryItem[] {
  return stored.map((key) => {
    const request = JSON.parse(key) as QueryRequest;
    const preview = request.query.replace(/\s+/g, " ").slice(0, PREVIEW_LENGTH);
    return { key, title: <Code text={preview} />, note: request.args?.slice(0, PREVIEW_LENGTH), request };
  });
}

interface LibraryProps {
  vocabulary: RouteResults["vocabulary"];
  gallery: RouteResults["namedQueries"]["items"];
  saved: readonly SavedQuery[];
  onOpen: (request: QueryRequest, savedName?: string) => void;
}

/** Lists ready-made, saved and recent queries. Choosing one runs it. */
export function Library({ vocabulary, gallery, saved, onOpen }: LibraryProps): ReactNode {
  const [tab, setTab] = useState<(typeof TABS)[number]>("Schema");
  const [filter, setFilter] = useState("");
  const [recent] = useStoredList(RECENT_QUERIES);
  const tabs = {
    Schema: () => schemaEntries(vocabulary),
    Gallery: (): LibraryItem[] =>
      gallery.map(({ title, doc, query, args }) => ({ key: title, title, note: doc, request: { query, args } })),
    Saved: (): LibraryItem[] =>
      saved.map(({ name, description, query, args }) => ({
        key: name,
        title: name,
        note: description,
        request: { query, args },
      })),
    Recent: () => recentEntries(recent),
  };
  const entries = tabs[tab]().filter(({ key, note = "" }) =>
    `${key} ${note}`.toLowerCase().includes(filter.toLowerCase()),
  );

  return (
    <aside className={styles.library} aria-label="Schema and saved queries">
      <div className="segmented">
        {TABS.map((name) => (
          <button key={name} aria-pressed={name === tab} onClick={() => setTab(name)}>
            {name}
          </button>
        ))}
      </div>
      <input
        className="input"
        type="search"
        aria-label="Filter"
        placeholder="Filter"
        value={filter}
        onChange={({ target }) => setFilter(target.value)}
      />
      <ul className={`plain-list ${styles.entries}`} aria-label={tab}>
        {entries.map(({ key, title, note, figure, request }) => (
          <li key={key}>
            <button onClick={() => onOpen(request, tab === "Saved" ? key : undefined)}>
              <b>{title}</b>
              {figure !== undefined && <span className={styles.figure}>{figure}</span>}
              <span className={styles.note}>{note}</span>
            </button>
          </li>
        ))}
        {entries.length === 0 && (
          <li className="small muted">{(filter === "" && WHEN_EMPTY[tab]) || "Nothing here."}</li>
        )}
      </ul>
    </aside>
  );
}
