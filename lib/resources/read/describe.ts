import type { Db } from "../../datalog/index.ts";
import type { Catalog, Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import type { FieldDescription, ResourceDescription } from "../model/shapes.ts";
import { writableFields } from "../write/input.ts";
import { parameterOf } from "./filters.ts";
import { placesOf } from "./profile.ts";
import { countOf } from "./selection.ts";
import { everyMember } from "./views.ts";

export const pathOfResource = ({ name }: Resource): string => `/api/${encodeURIComponent(name)}`;

export function describe(db: Db, catalog: Catalog, resource: Resource): ResourceDescription {
  const { name, singular, description, key, writable, fields } = resource;
  const editable = writableFields(resource);
  return {
    name,
    singular,
    description,
    path: pathOfResource(resource),
    key: key.name,
    total: countOf(everyMember(db, resource)),
    writable,
    fields: fields.map((field) => ({
      ...describeField(db, field, editable.includes(field)),
      parts: field.parts?.fields.map((inner) => describeField(db, inner, true)),
    })),
    links: catalog.links
      .filter(({ from }) => from === resource)
      .map((link) => ({ name: link.name, resource: link.to.name })),
  };
}

function describeField(db: Db, field: Field, writable: boolean): FieldDescription {
  const { name, attribute, label, description, type, unit, many, via, link } = field;
  return {
    name,
    parameter: parameterOf(field),
    attribute,
    label,
    description,
    type,
    unit,
    places: type === "decimal" ? placesOf(db, field) : undefined,
    many,
    derived: via !== undefined,
    writable,
    resource: link?.resource,
  };
}
