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
  /** Clauses that stand in for the resource's membership. */
  readonly within?: readonly Edn[];
  readonly search?: Search;
  /** Set if `db` is itself the result of a query, which is then the one to show. */
  readonly source?: string;
  readonly limits?: QueryOptions;
}

/** What to find out about a selection, whose members are bound to `MEMBER`. */
export interface Question {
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

export function ask(selection: Selection, build: (variables: Variables) => Question): SelectionResult {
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
  // A list may be as long as its table, whatever a user's own query may return.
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
  const { rows } = ask(selection, () => ({ find: [call("count", MEMBER)] }));
  return Number(rows.at(0)?.[0] ?? 0);
}

export function narrowed(selection: Selection, ...filters: readonly Filter[]): Selection {
  return { ...selection, filters: [...selection.filters, ...filters] };
}
