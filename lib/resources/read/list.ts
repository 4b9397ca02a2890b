import type { PageRange } from "../../http/paging.ts";
import { comparable } from "../model/catalog.ts";
import { type Item, itemOf, ownFields, readerOf } from "../model/items.ts";
import type { Facet, ListParameters } from "../model/shapes.ts";
import { facetOf } from "./facets.ts";
import { orderedMembers, parseOrder } from "./order.ts";
import { countOf, type Selection } from "./selection.ts";
import { fieldList, shownFields } from "./shown-fields.ts";

const FACET_VALUES = 50;

export interface Page {
  readonly items: Item[];
  readonly total: number;
  readonly facets?: Record<string, Facet>;
  readonly query: string;
}

export async function pageOf(selection: Selection, parameters: ListParameters, pageRange: PageRange): Promise<Page> {
  const { db, resource } = selection;
  const fields = shownFields(resource, parameters, ownFields(resource));
  const faceted = fieldList(resource, parameters.facets)?.map(comparable);
  const sorts = parseOrder(resource, parameters["order-by"]);
  const total = countOf(selection);
  const { rows, text } = await orderedMembers(selection, sorts, pageRange, total);
  const read = readerOf(db);
  const facets: [string, Facet][] = [];
  const most = parameters["facet-limit"] ?? FACET_VALUES;
  for (const field of faceted ?? []) facets.push([field.name, await facetOf(selection, field, total, most)]);
  return {
    items: rows.map(([member]) => itemOf(fields, read(member) ?? {}, read)),
    total,
    facets: faceted && Object.fromEntries(facets),
    query: text,
  };
}
