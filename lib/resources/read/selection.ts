import { hostQuery } from "../../datalog/host.ts";
import type { Db, QueryOptions } from "../../datalog/index.ts";
import { type Edn, kw, printEdn, sym } from "../../edn/index.ts";
import type { Resource } from "../model/catalog.ts";
import { call, filterClauses, MEMBER, membershipClauses, Variables } from "./clauses.ts";
import type { Filter } from "./filters.ts";

export const SCORE = sym("?score");

/** What a text search found, which queries take as an input. */
export interface Search {
  readonly attributes: readonly string[];
  readonly words: string;
  readonly hits: readonly (readonly [entity: Edn, score: number])[];
}

/** The members of a resource that pass some filters. */
export interface Selection {
  readonly db: Db;
  readonly resource: Resource;
  readonly filters: readonly Filter[];
  /** Clauses that select the members in place of the resource's `membership`, as for the parts of one member. */
  readonly within?: readonly Edn[];
  readonly search?: Search;
  /** The query to show to clients, if `db` is a view that was built from that query's result (see views.ts). */
  readonly source?: string;
  readonly limits?: QueryOptions;
}

/** The parts of a query that a caller adds to a selection's own clauses. `MEMBER` is bound to each selected member. */
export interface QueryParts {
  readonly find: readonly Edn[];
  readonly where?: readonly Edn[];
  readonly orderBy?: readonly Edn[];
  readonly limit?: number;
  readonly offset?: number;
}

export interface SelectionResult {
  readonly rows: readonly (readonly Edn[])[];
  /** The query as text that runs on the store without inputs. */
  readonly text: string;
}

/** Runs a query over the selected members, and returns its rows and its text. */
export function querySelection(selection: Selection, build: (variables: Variables) => QueryParts): SelectionResult {
  const { db, resource, filters, within = membershipClauses(resource), search, source, limits } = selection;
  const variables = new Variables();
  const { find, where = [], orderBy, limit, offset } = build(variables);
  const clauses = [...within, ...filterClauses(filters, variables), ...where];
  const tail: [string, Edn][] = [];
  if (orderBy) tail.push(["order-by", orderBy]);
  if (limit !== undefined) tail.push(["limit", limit]);
  if (offset) tail.push(["offset", offset]);

  const hits = [[MEMBER, SCORE]];
  const form = [
    ...[kw("find"), ...find],
    ...(search ? [kw("in"), sym("$"), hits] : []),
    ...[kw("where"), ...clauses],
    ...tail.flatMap(([name, value]) => [kw(name), value]),
  ];
  // The row limit is for queries that users write. A list must be able to return its whole table.
  const { rows } = hostQuery(form, search ? [db, search.hits] : [db], { ...limits, maxRows: Infinity });

  const searching = search ? [[call("word-search", sym("$"), search.attributes.map(kw), search.words), hits]] : [];
  const lines = [
    `:find ${find.map(printEdn).join(" ")}`,
    `:where ${[...searching, ...clauses].map(printEdn).join("\n        ")}`,
    ...tail.map(([name, value]) => `:${name} ${printEdn(value)}`),
  ];
  return { rows, text: source ?? `[${lines.join("\n ")}]` };
}

export function countOf(selection: Selection): number {
  const { rows } = querySelection(selection, () => ({ find: [call("count", MEMBER)] }));
  return Number(rows.at(0)?.[0] ?? 0);
}

export function narrowed(selection: Selection, ...filters: readonly Filter[]): Selection {
  return { ...selection, filters: [...selection.filters, ...filters] };
}
