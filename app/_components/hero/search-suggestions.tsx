"use client";

import { useCallback } from "react";
import { fetchJson } from "../../_lib/fetch-json.ts";
import { withParams } from "../../_lib/urls.ts";
import type { RouteResults } from "../../_server/api.ts";
import type { Suggest, Suggestion } from "../ui/combobox.tsx";
import { useUrlState } from "../ui/navigation.tsx";
import { Emblem } from "./emblem.tsx";

export type Found = RouteResults["search"]["items"][number];

/** Enough to list all who share an alias. The list scrolls. */
const MOST_SUGGESTIONS = 25;

const KINDS = { power: "Power", team: "Team", publisher: "Publisher" };

function detailOf({ kind, name, field, text, publisher, dataset }: Found): string {
  const what = kind === "hero" ? publisher : kind === "row" ? `Row of ${dataset}` : KINDS[kind];
  const why = kind === "row" ? text : field === "full-name" ? `Real name: ${text}` : `Also known as ${text}`;
  return [field !== "name" && text !== name && (kind === "hero" || kind === "row") && why, what]
    .filter(Boolean)
    .join(" · ");
}

function suggestionOf(found: Found, value: string): Suggestion {
  const icon = found.kind === "hero" && <Emblem name={found.name} size={30} />;
  return { value, label: found.name, detail: detailOf(found), icon };
}

/** Suggestions from the search route, at the moment being viewed. `valueOf` must keep its identity. */
export function useSearchSuggestions(valueOf: (found: Found) => string, kind?: Found["kind"]): Suggest {
  const { atMoment } = useUrlState();
  return useCallback(
    async (q, signal) => {
      const url = atMoment(withParams("/api/search", { q, kind, limit: MOST_SUGGESTIONS }));
      const { items } = await fetchJson<RouteResults["search"]>(url, signal);
      return items.map((found) => suggestionOf(found, valueOf(found)));
    },
    [atMoment, valueOf, kind],
  );
}
