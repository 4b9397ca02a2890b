import type { QueryFunction } from "../datalog/host.ts";
import type { Store } from "../store/types.ts";
import { searchFunctions } from "./functions.ts";
import { TextIndex } from "./text-index.ts";

export type { Found, TextIndex } from "./text-index.ts";

interface Search {
  readonly index: TextIndex;
  readonly functions: Readonly<Record<string, QueryFunction>>;
}

const searches = new WeakMap<Store, Search>();

function searchOf(store: Store): Search {
  const known = searches.get(store);
  if (known) return known;
  const index = new TextIndex();
  const search = { index, functions: searchFunctions(index) };
  searches.set(store, search);
  // An eviction drops the whole index. A search still under way keeps the old one, and cannot fill the new.
  const unsubscribe = store.subscribe(({ committed, ops }) => {
    if (!committed || !ops.some(({ op }) => op === "evict")) return;
    searches.delete(store);
    unsubscribe();
  });
  return search;
}

export const textIndexOf = (store: Store): TextIndex => searchOf(store).index;

/** `text-search` and its kin, for the `functions` of a query on any of the store's database values. */
export const textFunctionsOf = (store: Store): Search["functions"] => searchOf(store).functions;
