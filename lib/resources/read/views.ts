import { documentOf, withDocuments } from "../../datalog/host.ts";
import { type Db, emptyDb } from "../../datalog/index.ts";
import { canonicalEdn, type Edn, type EdnRecord } from "../../edn/index.ts";
import { HOLDERS, LABEL, type Resource } from "../model/catalog.ts";
import { valueLabel } from "../model/values.ts";
import { MEMBER, valueClauses } from "./clauses.ts";
import { countingByValue } from "./facets.ts";
import { querySelection, type Selection } from "./selection.ts";

const views = new WeakMap<Db, Map<string, Pick<Selection, "db" | "source">>>();

/**
 * Every member of a resource. Holder counts are not facts, so a resource that has them is read from a small database
 * of its own, made from the query that counts them. Filters and order then work on counts as on any field.
 */
export function everyMember(db: Db, resource: Resource): Selection {
  const { heldBy } = resource;
  if (!heldBy) return { db, resource, filters: [] };
  const known = views.get(db) ?? new Map<string, Pick<Selection, "db" | "source">>();
  views.set(db, known);
  const view = known.get(resource.name) ?? viewOf(db, resource, heldBy);
  known.set(resource.name, view);
  return { ...view, resource, filters: [] };
}

function viewOf(db: Db, resource: Resource, heldBy: NonNullable<Resource["heldBy"]>): Pick<Selection, "db" | "source"> {
  const { key } = resource;
  const { rows, text } = querySelection({ db, resource: heldBy.resource, filters: [] }, countingByValue(heldBy.field));
  const counts = new Map(rows.map(([value, count]) => [canonicalEdn(value), count]));
  const members: [id: Edn, key: Edn, facts: EdnRecord | undefined][] = resource.writable
    ? keyedMembers(db, resource).map(([id, value]) => [id, value, documentOf(db, id)])
    : rows.map(([value], index) => [index + 1, value, { [LABEL.name]: valueLabel(key, value) }]);
  const documents = members.map(([id, value, facts]) => {
    const holders = counts.get(canonicalEdn(value)) ?? 0;
    return { id, txId: 0, document: { ...facts, "xt/id": id, [key.attribute]: value, [HOLDERS.name]: holders } };
  });
  return { db: withDocuments(emptyDb(), documents), source: text };
}

function keyedMembers(db: Db, resource: Resource): readonly (readonly Edn[])[] {
  return querySelection({ db, resource, filters: [] }, (variables) => {
    const key = variables.fresh(resource.key.name);
    return { find: [MEMBER, key], where: valueClauses(resource.key, key, variables) };
  }).rows;
}
