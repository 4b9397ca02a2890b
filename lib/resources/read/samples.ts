import { entityRef, FIRST_TX } from "../../datalog/host.ts";
import { datoms, type Db } from "../../datalog/index.ts";
import { type Edn, kw } from "../../edn/index.ts";
import type { Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { valueText } from "../model/values.ts";
import { valueClauses } from "./clauses.ts";
import { querySelection } from "./selection.ts";
import { everyMember } from "./views.ts";

/**
 * Picks a member's key and one of its values of `field`, for examples in the API's docs. `place` is an index into all
 * such pairs in order, and counts from the end if negative.
 */
export function sampleOf(
  db: Db,
  resource: Resource,
  field: Field,
  place = 0,
): { key: string; value: string } | undefined {
  const direction = kw(place < 0 ? "desc" : "asc");
  const { rows } = querySelection(everyMember(db, resource), (variables) => {
    const [key, value] = [variables.fresh("key"), variables.fresh("value")];
    return {
      find: [key, value],
      where: [...valueClauses(resource.key, key, variables), ...valueClauses(field, value, variables)],
      orderBy: [
        [key, direction],
        [value, direction],
      ],
      limit: place < 0 ? -place : place + 1,
    };
  });
  const row = rows.at(-1);
  return row && { key: valueText(resource.key, row[0]), value: valueText(field, row[1]) };
}

/** The transaction that last gave an entity its key. */
export function keyTransaction(db: Db, { key }: Resource, id: Edn): number | undefined {
  const datom = datoms(db, "eavt", entityRef(id), kw(key.attribute)).at(0);
  return datom && datom.tx - FIRST_TX;
}
