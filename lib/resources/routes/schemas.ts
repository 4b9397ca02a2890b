// These schemas are for the OpenAPI document. Bodies are validated in write/input.ts and filters in read/filters.ts, as
// what is valid depends on the data.

import { z } from "zod";
import { isMap, sequenceItems } from "../../edn/index.ts";
import { component, documented, documentedParameter, type JsonSchema, withItems } from "../../http/openapi/schemas.ts";
import { findField, type Resource } from "../model/catalog.ts";
import { type Field, isTemporal } from "../model/field.ts";
import { ownFields } from "../model/items.ts";
import { type ListResponse, type ListParameters, listParameters, listShape } from "../model/shapes.ts";
import { parameterOf } from "../read/filters.ts";

type MemberSchema = z.ZodType<Record<string, unknown>>;

const JSON_TYPES = new Map([
  ["long", "integer"],
  ["double", "number"],
  ["float", "number"],
  ["boolean", "boolean"],
]);

/** A reference has the type of its target's key. */
function jsonType({ valueType = "", parts, targetKey, targetFields }: Field): string {
  if (parts) return "object";
  if (valueType !== "ref") return JSON_TYPES.get(valueType) ?? "string";
  const key = targetFields?.().find(({ attribute }) => attribute === targetKey);
  return key ? jsonType(key) : "integer";
}

function fieldSchema(field: Field, io: "input" | "output", isNullable: boolean): JsonSchema {
  const { parts, many, minimum, label, description } = field;
  const one = {
    type: jsonType(field),
    // A write may give a leading part of an instant, such as 1963-09. A file may hold less than a write may give.
    ...(io === "output" ? { format: isTemporal(field) ? "date-time" : undefined } : { minimum }),
    ...(parts && objectSchema(parts.fields, io, parts.key === undefined ? [] : [parts.key])),
  };
  const whole = many ? { type: "array", items: one } : one;
  return { title: label, description, ...whole, type: isNullable ? [whole.type, "null"] : whole.type };
}

/** In a write, null takes a field away, unless it is the key. */
function objectSchema(
  fields: readonly Field[],
  io: "input" | "output",
  required: readonly string[],
  key = required.at(0),
): JsonSchema & { properties: JsonSchema } {
  const properties = fields.map((field) => [field.name, fieldSchema(field, io, io === "input" && field.name !== key)]);
  return {
    type: "object",
    properties: Object.fromEntries(properties) as JsonSchema,
    required: required.length > 0 ? required : undefined,
    additionalProperties: io === "input" ? false : undefined,
  };
}

const anObject = (describe: () => JsonSchema): MemberSchema =>
  documented(z.looseObject({}, { error: "must be an object" }), describe);

function memberJson({ name, fields, key }: Resource): JsonSchema {
  return component(`${name}.member`, objectSchema(fields, "output", [key.name]));
}

/** A member as it is read. */
export const memberSchema = (resource: Resource): MemberSchema => anObject(() => memberJson(resource));

/** The body of a PUT or a PATCH. */
export const changesSchema = ({ name, fields, key }: Resource): MemberSchema =>
  anObject(() => component(`${name}.changes`, objectSchema(fields, "input", [], key.name)));

/** The body of a POST: one new member, or many. */
export function newMembersSchema({ name, fields, key }: Resource): z.ZodType {
  const isObjectOrList = (body: unknown): boolean => isMap(body) || sequenceItems(body) !== undefined;
  return documented(z.custom(isObjectOrList, { error: "must be an object, or a list of them" }), () => {
    const required = key.valueType === "long" ? [] : [key.name];
    const one = component(`${name}.new`, objectSchema(fields, "input", required, key.name));
    return { oneOf: [one, { type: "array", items: one }] };
  });
}

/**
 * The answer to a POST. It is one object with the fields of both cases, and not a union, so that a generated client can
 * read either without a cast.
 */
export function savedMembersSchema(resource: Resource): MemberSchema {
  return anObject(() => {
    const { properties: own } = objectSchema(ownFields(resource), "output", []);
    const ofList = Object.entries({
      items: { type: "array", items: memberJson(resource), description: "For a list: the members, in its order." },
      total: { type: "integer", description: "For a list: its length." },
      created: { type: "integer", description: "For a list: how many members are new." },
      updated: { type: "integer", description: "For a list: how many existed already." },
    }).map(([name, schema]) => [name, Object.hasOwn(own, name) ? { anyOf: [own[name], schema] } : schema] as const);
    return { type: "object", properties: { ...own, ...Object.fromEntries(ofList) } };
  });
}

function partJson({ parts }: Field, io: "input" | "output", needsKey: boolean): JsonSchema {
  const { fields = [], key } = parts ?? {};
  return objectSchema(fields, io, needsKey && key !== undefined ? [key] : [], key);
}

/** One of the parts that a field holds. A write to a path that names the part may leave its key out. */
export const partSchema = (field: Field, io: "input" | "output", needsKey = true): MemberSchema =>
  anObject(() => partJson(field, io, needsKey));

const listOf = (item: () => JsonSchema): z.ZodType<ListResponse> =>
  documented(listShape.clone(), () => withItems(listShape, item()));

export const listSchema = (resource: Resource): z.ZodType<ListResponse> => listOf(() => memberJson(resource));
export const partListSchema = (field: Field): z.ZodType<ListResponse> => listOf(() => partJson(field, "output", true));

function filterParameter(field: Field): z.ZodType {
  return documentedParameter(() => {
    const type = jsonType(field);
    return {
      type: "array",
      // A text is needed for an operator, and a whole number may be compared with a fraction.
      items: { type: type === "string" ? type : ["string", type === "integer" ? "number" : type] },
      description: `Filters by ${field.label}${field.unit ? ` in ${field.unit}` : ""}.`,
    };
  });
}

/** The fields one step away, such as `shop.tier`. A reference with many values is left out, as heroes have hundreds. */
function referredFields(resource: Resource): Field[] {
  return resource.fields.flatMap(({ name, many, targetFields }) =>
    (many ? [] : (targetFields?.() ?? [])).flatMap((far) => findField(resource, `${name}.${far.name}`) ?? []),
  );
}

export function listQuery(resource: Resource): z.ZodType<ListParameters> {
  const fields = [...resource.fields, ...referredFields(resource)].filter(({ parts }) => !parts);
  const filters = fields.map((field) => [parameterOf(field), filterParameter(field)] as const);
  return listParameters.extend(Object.fromEntries(filters)) as z.ZodType as z.ZodType<ListParameters>;
}

/** The filters of a route that serves any resource, whose fields OpenAPI cannot list. */
export const ANY_FILTERS = {
  where: documentedParameter(() => ({
    type: "object",
    additionalProperties: { type: ["string", "number", "boolean"] },
    default: {},
    description: "Filters by field. `where[region]=north` is the same as `region=north`.",
  })),
};

/** Each parameter of a path, with the field that it is a value of. */
export function pathParameters(fields: Readonly<Record<string, Field>>): z.ZodType<Record<string, string>> {
  const parameterFor = (field: Field): z.ZodString => documented(z.string(), () => ({ type: jsonType(field) }));
  return z.object(Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, parameterFor(field)])));
}

export const memberQuery = listParameters.pick({ fields: true, expand: true });

export const FILTERS =
  "Every other parameter is a filter, `field=op:value`, and repeated ones all apply. The operators are `eq` (the " +
  "default), `ne`, `lt`, `le`, `gt`, `ge`, `in` (values with commas), `contains`, `missing` (`true` or `false`) and `during` (a period such as `2024-02`). " +
  "`shop.tier` is the field `tier` of the member that `shop` refers to. " +
  "Write `where.limit` for a field that has a parameter's name.";

export const IF_MATCH = {
  "If-Match": "The ETag of a read. The write is refused with 412 if the member has changed since.",
};
