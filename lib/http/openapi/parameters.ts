import type { z } from "zod";
import { getField } from "../../edn/index.ts";
import { isWrite } from "../access/authorize.ts";
import { formatsOf } from "../context.ts";
import { isTableFormat } from "../formats/negotiate.ts";
import { basisParameters, fieldsOf } from "../parameters.ts";
import type { Route } from "../route.ts";
import type { JsonSchema, SchemaCollector } from "./schemas.ts";

/** Those that the route declares, and then those that the framework reads for it. */
export function parametersOf(route: Route, schemas: SchemaCollector): JsonSchema[] {
  const describe =
    (place: "path" | "query", examples: Readonly<Record<string, unknown>> = {}) =>
    ([name, field]: [string, z.ZodType]): JsonSchema => {
      const { schema, description, required } = schemas.parameter(field);
      return {
        name,
        in: place,
        required: required || place === "path",
        description,
        ...(schema.type === "object" && { style: "deepObject", explode: true }),
        schema: oneOrMany(schema),
        example: typedExample(getField(examples, name), schema),
      };
    };
  const formats = formatsOf(route);
  const declared = [
    ...fieldsOf(route.params).map(describe("path", route.example?.params)),
    ...fieldsOf(route.query).map(describe("query", route.example?.query)),
    ...Object.entries(route.headers ?? {}).map(([name, description]) => header(name, description)),
  ];
  const format = {
    name: "format",
    in: "query",
    description: "Overrides `Accept`. With `csv`, `tsv` or `jsonl`, the answer is a table of text.",
    schema: { type: "string", enum: formats },
  };
  const implied = [
    ...(formats.some(isTableFormat) ? [format] : []),
    ...(route.access === "read" && !route.timeless ? fieldsOf(basisParameters).map(describe("query")) : []),
    ...(isWrite(route.access) ? [header("Idempotency-Key", "A retry with the same key is applied once.")] : []),
  ];
  return [...declared, ...implied.filter(({ name }) => !declared.some((parameter) => parameter.name === name))];
}

function header(name: string, description: string): JsonSchema {
  return { name, in: "header", description, schema: { type: "string" } };
}

/** A parameter that may be repeated is the same in a URL when it is given once, so it takes a bare value too. */
function oneOrMany(schema: JsonSchema): JsonSchema {
  const items = schema.items as JsonSchema | undefined;
  if (schema.type !== "array" || items?.type === undefined || items.enum) return schema;
  return { ...schema, type: ["array", items.type].flat() };
}

/** A route's example gives a path's parameters as text. */
function typedExample(example: unknown, { type }: JsonSchema): unknown {
  if (typeof example !== "string") return example;
  if (type === "boolean") return example === "true";
  const isNumber = (type === "integer" || type === "number") && String(Number(example)) === example;
  return isNumber ? Number(example) : example;
}
