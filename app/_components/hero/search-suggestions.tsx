"use client";

import { fetchJson } from "../../_lib/fetch-json.ts";
import { withParams } from "../../_lib/urls.ts";
import type { RouteResults } from "../../_server/api.ts";
import type { Suggest, Suggestion } from "../ui/combobox.tsx";
import { useUrlState } from "../ui/navigation.tsx";
import { Emblem } from "./emblem.tsx";

export type SearchResult = RouteResults["search"]["items"][number];

/** Enough to list all who share an alias. The list scrolls. */
const MAX_SUGGESTIONS = 25;

const KINDS = { power: "Power", team: "Team", publisher: "Publisher" };

function detailOf({ kind, name, field, text, publisher, dataset }: SearchResult): string {
  const what = kind === "hero" ? publisher : kind === "row" ? `Row of ${dataset}` : KINDS[kind];
  const why = kind === "row" ? text : field === "full-name" ? `Real name: ${text}` : `Also known as ${text}`;
  return [field !== "name" && text !== name && (kind === "hero" || kind === "row") && why, what]
    .filter(Boolean)
    .join(" · ");
}

function suggestionOf(found: SearchResult, value: string): Suggestion {
  const icon = found.kind === "hero" && <Emblem name={found.name} size={30} />;
  return { value, label: found.name, detail: detailOf(found), icon };
}

/** Suggestions from the search route, as of the time that the page shows. */
export function useSearchSuggestions(valueOf: (found: SearchResult) => string, kind?: SearchResult["kind"]): Suggest {
  const { withPageTime } = useUrlState();
  return async (q, signal) => {
    const url = withPageTime(withParams("/api/search", { q, kind, limit: MAX_SUGGESTIONS }));
    const { items } = await fetchJson<RouteResults["search"]>(url, signal);
    return items.map((found) => suggestionOf(found, valueOf(found)));
  };
}
