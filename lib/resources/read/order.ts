import { attributeCounts } from "../../datalog/host.ts";
import { type Edn, kw } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { comparable, fieldNamed, type Resource } from "../model/catalog.ts";
import { call, lacking, MEMBER, valueClauses, type Variables } from "./clauses.ts";
import { type Field, simpleField } from "../model/field.ts";
import { splitList } from "../model/filter-syntax.ts";
import { type SelectionResult, ask, countOf, narrowed, type Question, SCORE, type Selection } from "./selection.ts";
import type { PageRange } from "../../http/paging.ts";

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

/** Rows that start with a member. `total` is the size of the selection. Ties always fall the same way. */
export function orderedMembers(
  selection: Selection,
  sorts: readonly Sort[],
  window: PageRange,
  total: number,
): SelectionResult {
  const { offset, limit } = window;
  const run = (leadingRequired: boolean): SelectionResult =>
    ask(selection, (variables) => {
      const asked = sorts.map((sort, i) => (i === 0 && leadingRequired ? required : missingLast)(sort, variables));
      const question = combined([...asked, ...tieBreakers(selection, sorts, variables)]);
      return { ...question, offset, limit: limit === Infinity ? undefined : limit };
    });
  // Most pages end before the members that lack the first field begin, and leaving those out is a plain join.
  const answer = run(true);
  if (sorts.length === 0 || answer.rows.length >= Math.min(limit, total - offset)) return answer;
  if (answer.rows.length > 0) return run(false);
  // This page lies wholly among them, where that field orders nothing.
  const [{ field }, ...others] = sorts;
  const rest = narrowed(selection, { field, operator: "missing", operands: [true] });
  const missing = countOf(rest);
  return orderedMembers(rest, others, { limit, offset: offset - (total - missing) }, missing);
}

function tieBreakers(
  { db, resource, within, search }: Selection,
  sorts: readonly Sort[],
  variables: Variables,
): Ordering[] {
  const { key, position } = resource;
  // Parts need not have their key, nor have it to themselves.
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

/** Of many values, the one that comes first counts. */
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

function combined(orderings: readonly Ordering[]): Question {
  const columns = orderings.flatMap((ordering) => ordering.columns);
  return {
    find: [MEMBER, ...columns.map(([element]) => element).filter((element) => element !== MEMBER)],
    where: orderings.flatMap((ordering) => ordering.where),
    orderBy: columns.map(([element, direction]) => [element, kw(direction)]),
  };
}
