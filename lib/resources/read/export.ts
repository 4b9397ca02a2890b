import { columnOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { type Edn, getField } from "../../edn/index.ts";
import { fieldNamed, type Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { itemOf, ownFields, readerOf } from "../model/items.ts";
import type { ListParameters } from "../model/shapes.ts";
import { valueText } from "../model/values.ts";
import { allOrderedMembers, parseOrder } from "./order.ts";
import type { Selection } from "./selection.ts";
import { shownFields } from "./shown-fields.ts";

/** Few enough members that a wide table's batch takes some milliseconds. */
const CELLS_IN_BATCH = 16_384;

/**
 * The whole list unless a limit is given. Rows are built only as they are read. A flat table has nothing nested, and
 * its dates are text unless it `keepsDates`, as a workbook does.
 */
export async function exportOf(
  selection: Selection,
  parameters: ListParameters,
  flat: boolean,
  keepsDates = false,
): Promise<{ columns: string[]; rows: Iterable<Edn[]> }> {
  const { db, resource } = selection;
  const usual = flat ? resource.fields.filter((field) => !field.parts) : ownFields(resource);
  const shown = shownFields(resource, parameters, usual);
  const fields = flat ? shown.flatMap((field) => flattened(resource, field)) : shown;
  const { offset = 0, limit = Infinity } = parameters;
  const members = await allOrderedMembers(selection, parseOrder(resource, parameters["order-by"]), { offset, limit });
  const batchSize = Math.ceil(CELLS_IN_BATCH / fields.length);
  function* rows(): Generator<Edn[]> {
    for (let start = 0; start < members.length; start += batchSize) {
      const batch = members.slice(start, start + batchSize);
      const columns = fields.map((field) => (flat && !keepsDates ? cellsOf : valuesOf)(db, field, batch));
      for (let row = 0; row < batch.length; row++) yield rowOf(columns, row);
    }
  }
  return { columns: fields.map((field) => field.name), rows: rows() };
}

function rowOf(columns: readonly (readonly Edn[])[], row: number): Edn[] {
  const cells = new Array<Edn>(columns.length).fill(null);
  for (let at = 0; at < columns.length; at++) cells[at] = columns[at][row];
  return cells;
}

/** An expanded reference becomes a column for each of its target's fields: `shop.name`, `shop.tier`. */
function flattened(resource: Resource, field: Field): Field[] {
  if (!field.expanded) return [field];
  return field.expanded
    .filter(({ parts }) => !parts)
    .flatMap(({ name, expanded }) =>
      flattened(resource, { ...fieldNamed(resource, `${field.name}.${name}`), expanded }),
    );
}

/** One value for each member, or null. A single value comes straight from its attribute's index. */
function valuesOf(db: Db, field: Field, members: readonly Edn[]): Edn[] {
  const { path = [], attribute, targetKey, many, via, parts, expanded, name } = field;
  if (many || via || parts || expanded || path.some((reference) => reference.via)) {
    const read = readerOf(db);
    return members.map((member) => getField(itemOf([field], read(member) ?? {}, read), name) ?? null);
  }
  const holders = path.reduce((entities, reference) => columnOf(db, reference.attribute, entities), members);
  const values = columnOf(db, attribute, holders);
  return targetKey === undefined ? values : columnOf(db, targetKey, values);
}

function cellsOf(db: Db, field: Field, members: readonly Edn[]): Edn[] {
  const values = valuesOf(db, field, members);
  return field.type === "date" || field.type === "month" ? values.map((value) => cellOf(field, value)) : values;
}

/** A date or a month has no time of day, so that a spreadsheet, or an import, reads it as what it is. */
export function cellOf(field: Field, value: Edn): Edn {
  if (field.type !== "date" && field.type !== "month") return value;
  if (Array.isArray(value)) return value.map((one: Edn) => cellOf(field, one));
  return value instanceof Date ? valueText(field, value) : value;
}
