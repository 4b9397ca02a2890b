import { attribute, attributeCounts, distinctValues } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { type Edn, Keyword } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { type Catalog, comparable, fieldNamed, findField, type Resource, resourceNamed } from "../model/catalog.ts";
import { type Field, simpleField } from "../model/field.ts";

/** The field that a histogram counts, and the resource whose members it counts. */
export interface CountedField {
  readonly resource: Resource;
  readonly field: Field;
}

/**
 * Resolves a histogram's `attribute`. Without a resource's name, it takes the first resource that has the attribute, or
 * else all the entities that have it.
 */
export function countedFieldOf(
  db: Db,
  catalog: Catalog,
  written: string,
  resourceName: string | undefined,
): CountedField {
  const name = written.replace(/^:/, "");
  if (resourceName !== undefined) {
    const resource = resourceNamed(catalog, resourceName);
    return { resource, field: comparable(fieldNamed(resource, name)) };
  }
  for (const resource of catalog.resources) {
    const field = findField(resource, name);
    if (field && (field.via || field.attribute === name)) return { resource, field: comparable(field) };
  }
  const inUse = attributeCounts(db);
  if (attribute(db, name) || inUse.has(name)) return fieldOutsideResources(db, name);
  const derived = catalog.resources.flatMap(({ fields }) => fields.filter(({ via }) => via).map((field) => field.name));
  throw new ExplorerError(`There is no attribute ${JSON.stringify(name)}.`, {
    code: "unknown-attribute",
    hint: didYouMean(name, [...inUse.keys(), ...derived]) ?? "For a dataset's field, give the resource too.",
  });
}

function fieldOutsideResources(db: Db, name: string): CountedField {
  const declared = attribute(db, name);
  const valueType = declared?.valueType ?? valueTypeOf(distinctValues(db, name));
  const field = { ...simpleField(name, valueType), many: declared?.many ?? true };
  const naming = { name, singular: "entity", parameter: "id" };
  return { field, resource: { ...naming, key: field, fields: [field], membership: {}, writable: false } };
}

function valueTypeOf(values: readonly Edn[]): string | undefined {
  if (values.every((value) => typeof value === "number")) return "double";
  if (values.every((value) => value instanceof Date)) return "instant";
  return values.every((value) => value instanceof Keyword) ? "keyword" : undefined;
}
