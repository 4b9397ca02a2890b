import type { Settings } from "../../support/settings.ts";
import { formatsOf } from "../context.ts";
import { MEDIA_TYPES, VALUE_FORMATS } from "../formats/negotiate.ts";
import { problemSchema } from "../problems.ts";
import type { Route } from "../route.ts";
import { parametersOf } from "./parameters.ts";
import { identifierOf, type JsonSchema, SchemaCollector } from "./schemas.ts";
import { accessFields, securitySchemes } from "./security.ts";

const TEXT = { type: "string" };
const JSON_TYPE = MEDIA_TYPES.json[0];

/**
 * JSON, EDN and Transit spell the same value, so they share its schema. A generator types a body as the union over its
 * media types, and one that was described as text would make that union useless.
 */
const VALUE_TYPES = VALUE_FORMATS.map((format) => MEDIA_TYPES[format][0]);

export interface ApiTag {
  readonly name: string;
  readonly description?: string;
  /** Whether Swagger UI lists the tag's operations before it is asked to. */
  readonly "x-unfolded"?: boolean;
}

/** The parts of the document that describe the product and cannot be derived from its routes. */
export interface ApiOverview {
  readonly info: { readonly title: string; readonly version: string; readonly description: string };
  readonly tags: readonly ApiTag[];
}

export function openApiDocument(routes: readonly Route[], { info, tags }: ApiOverview, settings: Settings): JsonSchema {
  const schemas = new SchemaCollector();
  const paths: Record<string, Record<string, JsonSchema>> = {};
  for (const route of routes) {
    (paths[route.path] ??= {})[route.method.toLowerCase()] = {
      operationId: identifierOf(route.name),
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

function requestBodyOf(route: Route, schemas: SchemaCollector): JsonSchema | undefined {
  const { name, consumes, example } = route;
  const { schema: body, example: json } = route.jsonBody ?? { schema: route.body, example: example?.body };
  if (body) {
    const schema = schemas.share(body, "input", `${name}.body`);
    const others = VALUE_TYPES.filter((type) => type !== JSON_TYPE && (consumes?.includes(type) ?? true));
    return {
      required: !body.safeParse(undefined).success,
      // They are not listed as content, as Swagger UI would offer JSON under their names.
      description: others.length > 0 ? `It may also be sent as \`${others.join("` or `")}\`.` : undefined,
      content: { [JSON_TYPE]: { schema, example: json } },
    };
  }
  const content = consumes?.map((type, i) => [type, rawContent(type, i === 0 ? example?.body : undefined)]);
  return content && { required: true, content: Object.fromEntries(content) };
}

function rawContent(type: string, example: unknown): JsonSchema {
  if (type !== "multipart/form-data") return { schema: TEXT, example };
  return { schema: { type: "object", required: ["file"], properties: { file: { ...TEXT, format: "binary" } } } };
}

/** Where JSON is on offer, the tabular formats are left to the parameter `format` to describe. */
function answerContent(route: Route, schemas: SchemaCollector): JsonSchema {
  const types = route.produces ?? formatsOf(route).map((format) => MEDIA_TYPES[format][0]);
  if (!types.includes(JSON_TYPE)) return Object.fromEntries(types.map((type) => [type, { schema: TEXT }]));
  const schema = schemas.share(route.response, "output", `${route.name}.answer`);
  return Object.fromEntries(VALUE_TYPES.filter((type) => types.includes(type)).map((type) => [type, { schema }]));
}

const PROBLEM = { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } };

function responsesOf(route: Route, schemas: SchemaCollector): JsonSchema {
  const statuses = { [route.status ?? 200]: route.response.description ?? "Success.", ...route.otherStatuses };
  const successes = Object.entries(statuses).map(([status, description]) => {
    const hasBody = status !== "204" && !status.startsWith("3");
    return [status, { description, content: hasBody ? answerContent(route, schemas) : undefined }] as const;
  });
  const content = route.renderError ? undefined : PROBLEM;
  return {
    ...Object.fromEntries(successes),
    "4XX": { description: "The request was refused.", content },
    default: { description: "The server could not answer.", content },
  };
}
