import type { QueryFunction } from "../datalog/host.ts";
import type { Store } from "../store/types.ts";
import { searchFunctions } from "./functions.ts";
import { TextIndex } from "./text-index.ts";

export type { Matches, SearchResult, TextIndex } from "./text-index.ts";

interface StoreSearch {
  readonly index: TextIndex;
  readonly functions: Readonly<Record<string, QueryFunction>>;
}

const searches = new WeakMap<Store, StoreSearch>();

function searchOf(store: Store): StoreSearch {
  const known = searches.get(store);
  if (known) return known;
  const index = new TextIndex();
  const search = { index, functions: searchFunctions(index) };
  searches.set(store, search);
  // An eviction discards the whole index. A running search keeps the old one, so it cannot put evicted text in the new.
  const unsubscribe = store.subscribe(({ committed, ops }) => {
    if (!committed || !ops.some(({ op }) => op === "evict")) return;
    searches.delete(store);
    unsubscribe();
  });
  return search;
}

export const textIndexOf = (store: Store): TextIndex => searchOf(store).index;

/** `text-search` and the other search functions, to pass as a query's `functions` on any of the store's databases. */
export const textFunctionsOf = (store: Store): StoreSearch["functions"] => searchOf(store).functions;
