import { z } from "zod";
import type { JsonSchema } from "../../http/openapi/schemas.ts";
import type { Resource } from "../model/catalog.ts";
import type { FieldType } from "../model/declaration.ts";
import type { Field } from "../model/field.ts";
import { type ListResponse, type ListParameters, listParameters, listShape } from "../model/shapes.ts";
import { parameterOf } from "../read/filters.ts";

// These schemas are for the OpenAPI document. Bodies are validated in write/input.ts, as what is valid depends on the
// data.

const INSTANT = { type: "string", format: "date-time" };

const JSON_TYPES: Readonly<Record<FieldType, JsonSchema>> = {
  text: { type: "string" },
  category: { type: "string" },
  integer: { type: "integer" },
  decimal: { type: "number" },
  boolean: { type: "boolean" },
  year: { type: "integer" },
  month: INSTANT,
  date: INSTANT,
  instant: INSTANT,
  reference: { type: ["string", "integer"] },
  parts: { type: "object" },
};

function fieldSchema({ type, parts, many, minimum, label, description }: Field): JsonSchema {
  const one = { ...JSON_TYPES[type], minimum, properties: parts && propertiesOf(parts.fields) };
  return { title: label, description, ...(many ? { type: "array", items: one } : one) };
}

const propertiesOf = (fields: readonly Field[]): JsonSchema =>
  Object.fromEntries(fields.map((field) => [field.name, fieldSchema(field)]));

export function memberSchema(
  fields: readonly Field[],
  required: readonly string[] = [],
): z.ZodType<Record<string, unknown>> {
  return z.looseObject({}, { error: "must be an object" }).meta({ properties: propertiesOf(fields), required });
}

export const listSchema = ({ fields }: Resource): z.ZodType<ListResponse> =>
  listShape.extend({ items: z.array(memberSchema(fields)) });

export function listQuery({ fields }: Resource): z.ZodType<ListParameters> {
  const filter = ({ label, unit }: Field): z.ZodType =>
    z
      .unknown()
      .optional()
      .meta({
        type: "array",
        items: { type: "string" },
        description: `Filters by ${label}${unit ? ` in ${unit}` : ""}.`,
      });
  const filters = fields.filter(({ parts }) => !parts).map((field) => [parameterOf(field), filter(field)] as const);
  return listParameters.extend(Object.fromEntries(filters)) as z.ZodType as z.ZodType<ListParameters>;
}

export const pathParameters = (...names: readonly string[]): z.ZodType<Record<string, string>> =>
  z.object(Object.fromEntries(names.map((name) => [name, z.string()])));

export const memberQuery = listParameters.pick({ fields: true, expand: true });

export const FILTERS =
  "Every other parameter is a filter, `field=op:value`, and repeated ones all apply. The operators are `eq` (the " +
  "default), `ne`, `lt`, `le`, `gt`, `ge`, `in` (values with commas), `contains`, `missing` (`true` or `false`) and `during` (a period such as `2024-02`). " +
  "`shop.tier` is the field `tier` of the member that `shop` refers to. " +
  "Write `where.limit` for a field that has a parameter's name.";

export const IF_MATCH = {
  "If-Match": "The ETag of a read. The write is refused with 412 if the member has changed since.",
};
