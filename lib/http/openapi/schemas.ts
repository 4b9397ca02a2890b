import { z } from "zod";

export type JsonSchema = Record<string, unknown>;

const MAX_INLINE_LENGTH = 600;
const COMPONENT = "x-component";
const REQUIRED = "x-required";

const DESCRIBED = new WeakMap<object, () => JsonSchema>();

/**
 * Makes OpenAPI show `describe()` for a schema that checks less, because what is valid depends on the data. `describe`
 * runs only when the document is asked for.
 */
export function documented<Schema extends z.ZodType>(schema: Schema, describe: () => JsonSchema): Schema {
  DESCRIBED.set(schema, describe);
  return schema;
}

/** A query parameter that its route's handler reads and checks. */
export const documentedParameter = (describe: () => JsonSchema, required = false): z.ZodType =>
  documented(z.unknown().optional(), () => ({ ...describe(), [REQUIRED]: required }));

/** Names a schema. The document gives it once, under `components`, and a generator makes a type of that name. */
export const component = (name: string, schema: JsonSchema): JsonSchema => ({ ...schema, [COMPONENT]: name });

/** A name in the letters that OpenAPI allows for a component or an operation. */
export const identifierOf = (name: string): string =>
  name.replace(/[^\w.-]/gu, (letter) => `_${letter.codePointAt(0)}_`);

/** Turns zod schemas into JSON Schemas, and gathers the parts that they refer to. */
export class SchemaCollector {
  readonly components: Record<string, JsonSchema> = {};
  private converted = 0;
  private readonly namesByText = new Map<string, string>();

  /** Like `convert`, but a long schema becomes a component and is referred to. Its first use gives it its name. */
  share(schema: z.ZodType, io: "input" | "output", wanted: string): JsonSchema {
    const converted = this.convert(schema, io);
    const text = JSON.stringify(converted);
    if (text.length <= MAX_INLINE_LENGTH) return converted;
    const name = this.namesByText.get(text) ?? wanted;
    this.namesByText.set(text, name);
    return this.add(name, io === "input" ? withoutDefaults(converted) : converted);
  }

  /** A parameter's schema, and the fields that OpenAPI wants beside it. */
  parameter(field: z.ZodType): { schema: JsonSchema; description: unknown; required: boolean } {
    const { description, [REQUIRED]: isRequired, ...schema } = this.convert(field, "input");
    return { schema, description, required: isRequired === true || !field.safeParse(undefined).success };
  }

  convert(schema: z.ZodType, io: "input" | "output"): JsonSchema {
    const text = textOf(schema, io);
    // References are relative to the schema's own root, which is not the document's.
    const prefix = `Part${++this.converted}`;
    const nameOf = (local = ""): string => (local === "" || local.startsWith("__") ? prefix + local : local);
    let refersToRoot = false;
    const parsed = JSON.parse(text, (key, value: unknown) => {
      if (isComponent(value)) {
        const { [COMPONENT]: name, ...named } = value;
        return this.add(name, named);
      }
      if (key !== "$ref" || typeof value !== "string") return value;
      refersToRoot ||= value === "#";
      return `#/components/schemas/${nameOf(value.split("/")[2])}`;
    }) as JsonSchema & { $defs?: Record<string, JsonSchema> };
    for (const [name, part] of Object.entries(parsed.$defs ?? {})) this.components[nameOf(name)] = part;
    delete parsed.$defs;
    if (refersToRoot) this.components[prefix] = parsed;
    return parsed;
  }

  private add(name: string, schema: JsonSchema): JsonSchema {
    this.components[identifierOf(name)] = schema;
    return { $ref: `#/components/schemas/${identifierOf(name)}` };
  }
}

const isComponent = (value: unknown): value is JsonSchema & { [COMPONENT]: string } =>
  typeof (value as JsonSchema | null)?.[COMPONENT] === "string";

/** Moves each property's default into its description. In a component, generators take one to mean "always present". */
function withoutDefaults(schema: JsonSchema): JsonSchema {
  if (schema.properties === undefined) return schema;
  const properties = Object.entries(schema.properties as Record<string, JsonSchema & { description?: string }>).map(
    ([name, { default: fallback, ...property }]) => {
      const note = fallback === undefined ? [] : [`The default is \`${JSON.stringify(fallback)}\`.`];
      return [name, { ...property, description: [property.description ?? [], note].flat().join(" ") || undefined }];
    },
  );
  return { ...schema, properties: Object.fromEntries(properties) };
}

/** Caches each schema's JSON, because converting is slow and most schemas serve many routes. */
const TEXTS = { input: new WeakMap<z.ZodType, string>(), output: new WeakMap<z.ZodType, string>() };

function textOf(schema: z.ZodType, io: "input" | "output"): string {
  const convert = (): JsonSchema => ({
    ...z.toJSONSchema(schema, { io, unrepresentable: "any", override: simplify }),
    $schema: undefined,
  });
  const text = TEXTS[io].get(schema) ?? JSON.stringify((DESCRIBED.get(schema) ?? convert)());
  TEXTS[io].set(schema, text);
  return text;
}

function simplify({ jsonSchema: schema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  // zod bounds every integer at ±2^53, which Swagger UI would then offer as its example.
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  // A record with fixed keys requires them without listing them, so a generator would not know them.
  const { required, propertyNames, additionalProperties } = schema;
  if (!required || !propertyNames || !additionalProperties) return;
  schema.properties = Object.fromEntries(required.map((name) => [name, additionalProperties]));
  schema.additionalProperties = false;
  delete schema.propertyNames;
}

/** The JSON Schema of an answer, to build a larger one from. It must not be recursive. */
export const jsonSchemaOf = (schema: z.ZodType): JsonSchema => JSON.parse(textOf(schema, "output")) as JsonSchema;

/** A list's schema with its items described. */
export function withItems(list: z.ZodType, items: JsonSchema): JsonSchema {
  const schema = jsonSchemaOf(list);
  return { ...schema, properties: { ...(schema.properties as JsonSchema), items: { type: "array", items } } };
}
