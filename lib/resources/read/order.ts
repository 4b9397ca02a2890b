import { attributeCounts } from "../../datalog/host.ts";
import { type Edn, kw } from "../../edn/index.ts";
import type { PageRange } from "../../http/paging.ts";
import { ExplorerError } from "../../support/errors.ts";
import { comparable, fieldNamed, type Resource } from "../model/catalog.ts";
import { type Field, simpleField } from "../model/field.ts";
import { splitList } from "../model/filter-syntax.ts";
import { call, lacking, MEMBER, valueClauses, type Variables } from "./clauses.ts";
import {
  countOf,
  lackingAll,
  type QueryParts,
  querySelectionAsync,
  SCORE,
  type Selection,
  type SelectionResult,
} from "./selection.ts";

export interface Sort {
  readonly field: Field;
  readonly direction: "asc" | "desc";
}

/** A part of a query that orders by one thing. */
interface Ordering {
  readonly columns: readonly (readonly [element: Edn, direction: Sort["direction"]])[];
  readonly where: readonly Edn[];
}

export function parseOrder(resource: Resource, text = ""): Sort[] {
  return splitList(text).map((term) => {
    const [name, direction = "desc", ...rest] = term.trim().replace(/^:/, "").split(":");
    const field = comparable(fieldNamed(resource, name));
    if ((direction === "asc" || direction === "desc") && rest.length === 0) return { field, direction };
    throw new ExplorerError(`The order ${JSON.stringify(term)} has no such direction.`, {
      code: "invalid-order",
      hint: `Write ${name}:asc or ${name}:desc.`,
    });
  });
}

/**
 * One page of the selection in order, as rows whose first cell is the member. `total` is the size of the selection.
 * Ties are broken the same way on every page.
 */
export async function orderedMembers(
  selection: Selection,
  sorts: readonly Sort[],
  pageRange: PageRange,
  total: number,
): Promise<SelectionResult> {
  const { offset, limit } = pageRange;
  const run = (leadingRequired: boolean): Promise<SelectionResult> =>
    querySelectionAsync(selection, (variables) => {
      const asked = sorts.map((sort, i) => (i === 0 && leadingRequired ? required : missingLast)(sort, variables));
      const parts = combined([...asked, ...tieBreakers(selection, sorts, variables)]);
      return { ...parts, offset, limit: limit === Infinity ? undefined : limit };
    });
  // Members without the first sort field come last, so most pages have none. A plain join, which omits them, is tried
  // first.
  const answer = await run(true);
  if (sorts.length === 0 || answer.rows.length >= Math.min(limit, total - offset)) return answer;
  if (answer.rows.length > 0) return run(false);
  // The whole page is of members without the first sort field, so they are ordered by the remaining fields.
  const [{ field }, ...others] = sorts;
  const rest = lackingAll(selection, [field]);
  const missing = countOf(rest);
  return orderedMembers(rest, others, { limit, offset: offset - (total - missing) }, missing);
}

/** The members of a range of any size, in order. */
export async function allOrderedMembers(
  selection: Selection,
  sorts: readonly Sort[],
  range: PageRange,
): Promise<Edn[]> {
  const { rows } = await orderedMembers(selection, sorts, range, countOf(selection));
  return rows.map((row) => row[0]);
}

function tieBreakers(
  { db, resource, within, search }: Selection,
  sorts: readonly Sort[],
  variables: Variables,
): Ordering[] {
  const { key, position } = resource;
  // A part's key may be missing or repeated, so the entity id breaks the last ties.
  if (within)
    return [missingLast({ field: key, direction: "asc" }, variables), { columns: [[MEMBER, "asc"]], where: [] }];
  if (sorts.some(({ field }) => field.name === key.name)) return [];
  const byKey = (): Ordering => required({ field: key, direction: "asc" }, variables);
  if (position === undefined) return search ? [{ columns: [[SCORE, "desc"]], where: [] }, byKey()] : [byKey()];
  const byPosition: Sort = { field: simpleField(position, "long"), direction: "asc" };
  // A member that came by a plain transaction may have no position.
  const counts = attributeCounts(db);
  const complete = counts.get(position) === counts.get(key.attribute);
  return complete ? [required(byPosition, variables)] : [missingLast(byPosition, variables), byKey()];
}

/** A many-valued field sorts by its least value when ascending, and by its greatest when descending. */
const first = ({ field, direction }: Sort, value: Edn): Edn =>
  field.many ? call(direction === "asc" ? "min" : "max", value) : value;

function required(sort: Sort, variables: Variables): Ordering {
  const value = variables.fresh(sort.field.name);
  return { columns: [[first(sort, value), sort.direction]], where: valueClauses(sort.field, value, variables) };
}

function missingLast(sort: Sort, variables: Variables): Ordering {
  const value = variables.fresh(sort.field.name);
  const missing = variables.fresh(`no-${sort.field.name}`);
  const present = call("and", ...valueClauses(sort.field, value, variables), [call("ground", 0), missing]);
  const absent = call("and", lacking(sort.field, variables), [call("ground", [1, 0]), [missing, value]]);
  return {
    columns: [
      [missing, "asc"],
      [first(sort, value), sort.direction],
    ],
    where: [call("or-join", [MEMBER, missing, value], present, absent)],
  };
}

function combined(orderings: readonly Ordering[]): QueryParts {
  const columns = orderings.flatMap((ordering) => ordering.columns);
  return {
    find: [MEMBER, ...columns.map(([element]) => element).filter((element) => element !== MEMBER)],
    where: orderings.flatMap((ordering) => ordering.where),
    orderBy: columns.map(([element, direction]) => [element, kw(direction)]),
  };
}
