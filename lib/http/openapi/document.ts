import type { z } from "zod";
import { getField } from "../../edn/index.ts";
import type { Settings } from "../../support/settings.ts";
import { isWrite } from "../access/authorize.ts";
import { formatsOf } from "../context.ts";
import { isTableFormat, MEDIA_TYPES, VALUE_FORMATS } from "../formats/negotiate.ts";
import { encodeValue } from "../formats/values.ts";
import { basisParameters, fieldsOf } from "../parameters.ts";
import { problemSchema } from "../problems.ts";
import type { Route } from "../route.ts";
import { type JsonSchema, SchemaCollector } from "./schemas.ts";
import { accessFields, securitySchemes } from "./security.ts";

const TEXT = { type: "string" };

/** The parts of the document that describe the product and cannot be derived from its routes. */
export interface ApiOverview {
  readonly info: { readonly title: string; readonly version: string; readonly description: string };
  readonly tags: readonly { readonly name: string; readonly description?: string }[];
}

export function openApiDocument(routes: readonly Route[], { info, tags }: ApiOverview, settings: Settings): JsonSchema {
  const schemas = new SchemaCollector();
  const paths: Record<string, Record<string, JsonSchema>> = {};
  for (const route of routes) {
    (paths[route.path] ??= {})[route.method.toLowerCase()] = {
      operationId: route.name,
      tags: [route.tag],
      summary: route.summary,
      parameters: parametersOf(route, schemas),
      requestBody: requestBodyOf(route, schemas),
      responses: responsesOf(route, schemas),
      ...accessFields(route, settings),
    };
  }
  return {
    openapi: "3.1.0",
    info,
    servers: [{ url: "/" }],
    tags,
    paths,
    components: {
      schemas: { Problem: schemas.convert(problemSchema, "output"), ...schemas.components },
      securitySchemes: securitySchemes(settings),
    },
  };
}

function parametersOf(route: Route, schemas: SchemaCollector): JsonSchema[] {
  const describe =
    (place: "path" | "query", examples: Readonly<Record<string, unknown>> = {}) =>
    ([name, field]: [string, z.ZodType]): JsonSchema => {
      const { description, ...schema } = schemas.convert(field, "input");
      const required = place === "path" || !field.safeParse(undefined).success;
      return { name, in: place, required, description, schema, example: getField(examples, name) };
    };
  const formats = formatsOf(route);
  const declared = [
    ...fieldsOf(route.params).map(describe("path", route.example?.params)),
    ...fieldsOf(route.query).map(describe("query", route.example?.query)),
    ...Object.entries(route.headers ?? {}).map(([name, description]) => header(name, description)),
  ];
  const implied = [
    ...(formats.some(isTableFormat)
      ? [{ name: "format", in: "query", description: "Overrides `Accept`.", schema: { ...TEXT, enum: formats } }]
      : []),
    ...(route.access === "read" && !route.timeless ? fieldsOf(basisParameters).map(describe("query")) : []),
    ...(isWrite(route.access) ? [header("Idempotency-Key", "A retry with the same key is applied once.")] : []),
  ];
  return [...declared, ...implied.filter(({ name }) => !declared.some((parameter) => parameter.name === name))];
}

function header(name: string, description: string): JsonSchema {
  return { name, in: "header", description, schema: TEXT };
}

function requestBodyOf({ name, body, consumes, example }: Route, schemas: SchemaCollector): JsonSchema | undefined {
  if (consumes) {
    const content = consumes.map((type, i) => [type, rawContent(type, i === 0 ? example?.body : undefined)]);
    return { required: true, content: Object.fromEntries(content) };
  }
  if (!body) return undefined;
  const content = VALUE_FORMATS.map((format) => [
    MEDIA_TYPES[format][0],
    format === "json"
      ? { schema: schemas.share(body, "input", `${name}.body`), example: example?.body }
      : { schema: TEXT, example: example?.body === undefined ? undefined : encodeValue(example.body, format) },
  ]);
  return { required: !body.safeParse(undefined).success, content: Object.fromEntries(content) };
}

function rawContent(type: string, example: unknown): JsonSchema {
  if (type !== "multipart/form-data") return { schema: TEXT, example };
  return { schema: { type: "object", required: ["file"], properties: { file: { ...TEXT, format: "binary" } } } };
}

function responsesOf(route: Route, schemas: SchemaCollector): JsonSchema {
  const status = route.status ?? 200;
  const types = route.produces ?? formatsOf(route).map((format) => MEDIA_TYPES[format][0]);
  const schemaOf = (type: string): JsonSchema =>
    type === "application/json" ? schemas.share(route.response, "output", `${route.name}.answer`) : TEXT;
  const content = Object.fromEntries(types.map((type) => [type, { schema: schemaOf(type) }]));
  const problem = { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } };
  return {
    [status]: { description: route.response.description ?? "Success.", content: status === 204 ? undefined : content },
    default: { description: "What went wrong.", content: route.renderError ? undefined : problem },
  };
}
