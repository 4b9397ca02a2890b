import { hostQuery, hostQueryAsync } from "../../datalog/host.ts";
import type { Db, QueryOptions } from "../../datalog/index.ts";
import { type Edn, isVector, Keyword, kw, printEdn, sym } from "../../edn/index.ts";
import type { Matches } from "../../search/index.ts";
import type { TimeZone } from "../../support/time-zones.ts";
import type { Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { call, filterClauses, MEMBER, membershipClauses, Variables } from "./clauses.ts";
import { coverageOf } from "./coverage.ts";
import type { Filter } from "./filters.ts";

export const SCORE = sym("?score");

/** What a text search found, which queries take as an input. */
export interface Search {
  readonly attributes: readonly string[];
  readonly words: string;
  readonly found: Matches;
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
  /** The zone that the request reads instants in. */
  readonly zone?: TimeZone;
}

/** The parts of a query that a caller adds to a selection's own clauses. `MEMBER` is bound to each selected member. */
export interface QueryParts {
  readonly find: readonly Edn[];
  readonly with?: readonly Edn[];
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

type Build = (variables: Variables) => QueryParts;

/** A query as its sections, such as `["limit", [10]]`. */
type Sections = (readonly [name: string, items: readonly Edn[]])[];

/**
 * Whether the query reads an attribute that only members have, and so needs no join with the key. Finding out reads
 * that attribute once, so it is asked only of a query that reads all of it anyway.
 */
function isMembershipImplied(
  { db, resource, filters, search }: Selection,
  { where = [], orderBy }: QueryParts,
): boolean {
  if (filters.length > 0 || search || orderBy) return false;
  return where
    .filter(isVector)
    .some(
      ([entity, attribute]) =>
        entity === MEMBER && attribute instanceof Keyword && coverageOf(db, resource, attribute.text)?.isExclusive,
    );
}

function sectionsOf(selection: Selection, parts: QueryParts, variables: Variables, inputs: readonly Edn[]): Sections {
  const { filters, within = isMembershipImplied(selection, parts) ? [] : membershipClauses(selection.resource) } =
    selection;
  const { find, with: kept = [], where = [], orderBy, limit, offset } = parts;
  const sections: Sections = [
    ["find", find],
    ["with", kept],
    ["in", inputs.length > 0 ? [sym("$"), ...inputs] : []],
    ["where", [...within, ...filterClauses(filters, variables), ...where]],
    ["order-by", orderBy ? [orderBy] : []],
    ["limit", limit === undefined ? [] : [limit]],
    ["offset", offset ? [offset] : []],
  ];
  return sections.filter(([, items]) => items.length > 0);
}

const HITS = [[MEMBER, SCORE]];

/** The hits as a query's input. There may be millions, so their scores are left out unless it finds them. */
function inputOf({ found }: Search, { find }: QueryParts): [binding: Edn, value: Edn] {
  return find.includes(SCORE) ? [HITS, found.scores()] : [[MEMBER, sym("...")], found.entities()];
}

/** The text of a query. It searches for itself, where the query that runs takes the hits as an input. */
function printSections(sections: Sections, search: Search | undefined): string {
  const searching = search ? [[call("word-search", sym("$"), search.attributes.map(kw), search.words), HITS]] : [];
  const lines = sections.map(([name, items]) =>
    name === "where"
      ? `:where ${[...searching, ...items].map(printEdn).join("\n        ")}`
      : `:${name} ${items.map(printEdn).join(" ")}`,
  );
  return `[${lines.join("\n ")}]`;
}

function compile(selection: Selection, build: Build): { run: Parameters<typeof hostQuery>; text: string } {
  const { db, search, source, limits } = selection;
  const variables = new Variables();
  const parts = build(variables);
  const input = search && inputOf(search, parts);
  const sections = sectionsOf(selection, parts, variables, input ? [input[0]] : []);
  const form = sections.flatMap(([name, items]) => [kw(name), ...items]);
  const shown = sections.filter(([name]) => name !== "in");
  // The row limit is for queries that users write. A list must be able to return its whole table.
  const options = { ...limits, maxRows: Infinity };
  return { run: [form, input ? [db, input[1]] : [db], options], text: source ?? printSections(shown, search) };
}

/** Runs a query over the selected members, and returns its rows and its text. */
export function querySelection(selection: Selection, build: Build): SelectionResult {
  const { run, text } = compile(selection, build);
  return { rows: hostQuery(...run).rows, text };
}

/** Like `querySelection`, for a query that may take long. The server goes on answering meanwhile. */
export async function querySelectionAsync(selection: Selection, build: Build): Promise<SelectionResult> {
  const { run, text } = compile(selection, build);
  return { rows: (await hostQueryAsync(...run)).rows, text };
}

const INPUT_ENDINGS = new Map<Filter["operator"], string>([
  ["eq", ""],
  ["ge", "-from"],
  ["gt", "-above"],
  ["le", "-to"],
  ["lt", "-below"],
]);

/** The text of a query in which the value of each equality and each bound is an input, such as `?placed-from`. */
export function parameterizedQuery(selection: Selection, build: Build): { query: string; args: string } {
  if (selection.source !== undefined) return { query: selection.source, args: "[]" };
  const variables = new Variables();
  const parts = build(variables);
  const inputs = new Map<Edn, Edn>();
  const filters = selection.filters.map((filter) => {
    const ending = INPUT_ENDINGS.get(filter.operator);
    if (ending === undefined) return filter;
    const input = variables.fresh(filter.field.name + ending);
    inputs.set(input, filter.operands[0]);
    return { ...filter, operands: [input] };
  });
  const sections = sectionsOf({ ...selection, filters }, parts, variables, [...inputs.keys()]);
  return { query: printSections(sections, selection.search), args: printEdn([...inputs.values()]) };
}

export function countOf(selection: Selection): number {
  const { rows } = querySelection(selection, () => ({ find: [call("count", MEMBER)] }));
  return Number(rows.at(0)?.[0] ?? 0);
}

export function narrowed(selection: Selection, ...filters: readonly Filter[]): Selection {
  return { ...selection, filters: [...selection.filters, ...filters] };
}

export const lackingAll = (selection: Selection, fields: readonly Field[]): Selection =>
  narrowed(selection, ...fields.map((field) => ({ field, operator: "missing" as const, operands: [true] })));
