import type { Db } from "../../datalog/index.ts";
import type { Column } from "../../files/typing/types.ts";
import type { EntityResource, FieldOptions } from "../../resources/model/declaration.ts";
import { fieldAttributes } from "./attributes.ts";
import { listDatasets } from "./catalog.ts";
import { attributeOf, type Dataset, positionAttribute } from "./types.ts";

/** Declares each dataset as a resource, which gives it its REST routes. */
export const datasetResources = (db: Db): EntityResource[] => listDatasets(db).map(resourceOf);

function resourceOf(dataset: Dataset): EntityResource {
  const { name, key, file, columns } = dataset;
  const options = columns.flatMap((column): [string, FieldOptions][] => {
    const own: [string, FieldOptions] = [attributeOf(name, column.field), optionsOf(column, dataset)];
    return column.oddField
      ? [own, [attributeOf(name, column.oddField), { label: `${column.label}, as written` }]]
      : [own];
  });
  return {
    name,
    description: `Imported from ${file}.`,
    namespace: name,
    key: attributeOf(name, key),
    position: positionAttribute(name),
    attributes: [...fieldAttributes(dataset).keys()],
    options: Object.fromEntries(options),
  };
}

function optionsOf(
  { field, label, type, unit, holdsYears, declared: { reference } }: Column,
  { name, columns }: Dataset,
): FieldOptions {
  if (reference === undefined) return { label, unit, type: holdsYears ? "year" : type };
  const isOnlyLink =
    reference !== name && columns.filter(({ declared }) => declared.reference === reference).length === 1;
  return { label, link: { resource: reference, reverse: isOnlyLink ? name : `${name}-by-${field}` } };
}
