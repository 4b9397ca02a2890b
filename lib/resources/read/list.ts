import { type Edn, getField } from "../../edn/index.ts";
import type { PageRange } from "../../http/paging.ts";
import { comparable, fieldNamed, type Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { splitList } from "../model/filter-syntax.ts";
import { type Item, itemOf, ownFields, readerOf } from "../model/items.ts";
import type { Facet, ListParameters } from "../model/shapes.ts";
import { valueText } from "../model/values.ts";
import { facetOf } from "./facets.ts";
import { orderedMembers, parseOrder } from "./order.ts";
import { countOf, type Selection } from "./selection.ts";

const FACET_VALUES = 50;

export interface Page {
  readonly items: Item[];
  readonly total: number;
  readonly facets?: Record<string, Facet>;
  readonly query: string;
}

/** The fields that a parameter lists with commas; undefined if it lists none. */
export function fieldList(resource: Resource, text = ""): Field[] | undefined {
  const names = new Set(splitList(text).map((name) => name.trim()));
  return names.size === 0 ? undefined : [...names].map((name) => fieldNamed(resource, name));
}

export function pageOf(selection: Selection, parameters: ListParameters, pageRange: PageRange): Page {
  const { resource } = selection;
  const fields = fieldList(resource, parameters.fields) ?? ownFields(resource);
  const faceted = fieldList(resource, parameters.facets)?.map(comparable);
  const { total, members, query } = membersOf(selection, parameters, pageRange);
  const facet = (field: Field): Facet => facetOf(selection, field, total, parameters["facet-limit"] ?? FACET_VALUES);
  return {
    items: [...itemsOf(selection, members, fields)],
    total,
    facets: faceted && Object.fromEntries(faceted.map((field) => [field.name, facet(field)])),
    query,
  };
}

/** The whole list unless a limit is given. Each row is built only when it is read. A flat table has no parts. */
export function rowsOf(
  selection: Selection,
  parameters: ListParameters,
  flat: boolean,
): { columns: string[]; rows: Iterable<Edn[]> } {
  const { resource } = selection;
  const usual = flat ? resource.fields.filter((field) => !field.parts) : ownFields(resource);
  const fields = fieldList(resource, parameters.fields) ?? usual;
  const columns = fields.map((field) => field.name);
  const { offset = 0, limit = Infinity } = parameters;
  const { members } = membersOf(selection, parameters, { offset, limit });
  function* rows(): Generator<Edn[]> {
    for (const item of itemsOf(selection, members, fields)) {
      const values = columns.map((name) => getField(item, name) ?? null);
      yield flat ? values.map((value, at) => cellOf(fields[at], value)) : values;
    }
  }
  return { columns, rows: rows() };
}

/** A date or a month has no time of day, so that a spreadsheet, or an import, reads it as what it is. */
function cellOf(field: Field, value: Edn): Edn {
  if (field.type !== "date" && field.type !== "month") return value;
  if (Array.isArray(value)) return value.map((one: Edn) => cellOf(field, one));
  return value instanceof Date ? valueText(field, value) : value;
}

function membersOf(
  selection: Selection,
  parameters: ListParameters,
  pageRange: PageRange,
): { total: number; members: Edn[]; query: string } {
  const sorts = parseOrder(selection.resource, parameters["order-by"]);
  const total = countOf(selection);
  const { rows, text } = orderedMembers(selection, sorts, pageRange, total);
  return { total, members: rows.map(([member]) => member), query: text };
}

function* itemsOf({ db }: Selection, members: readonly Edn[], fields: readonly Field[]): Generator<Item> {
  const read = readerOf(db);
  for (const member of members) yield itemOf(fields, read(member) ?? {}, read);
}
