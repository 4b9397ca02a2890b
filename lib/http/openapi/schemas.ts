import { z } from "zod";

export type JsonSchema = Record<string, unknown>;

const MAX_INLINE_LENGTH = 1000;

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
    const name = this.namesByText.get(text) ?? wanted.replace(/[^\w.-]/gu, (letter) => `_${letter.codePointAt(0)}_`);
    this.namesByText.set(text, name);
    this.components[name] = converted;
    return { $ref: `#/components/schemas/${name}` };
  }

  convert(schema: z.ZodType, io: "input" | "output"): JsonSchema {
    const text = textOf(schema, io);
    // References are relative to the schema's own root, which is not the document's.
    const prefix = `Part${++this.converted}`;
    const nameOf = (local = ""): string => (local === "" || local.startsWith("__") ? prefix + local : local);
    let refersToRoot = false;
    const parsed = JSON.parse(text, (key, value: unknown) => {
      if (key !== "$ref" || typeof value !== "string") return value;
      refersToRoot ||= value === "#";
      return `#/components/schemas/${nameOf(value.split("/")[2])}`;
    }) as JsonSchema & { $defs?: Record<string, JsonSchema> };
    for (const [name, part] of Object.entries(parsed.$defs ?? {})) this.components[nameOf(name)] = part;
    delete parsed.$defs;
    delete parsed.$schema;
    if (refersToRoot) this.components[prefix] = parsed;
    return parsed;
  }
}

/** Caches each schema's JSON, because converting is slow and most schemas serve many routes. */
const TEXTS = { input: new WeakMap<z.ZodType, string>(), output: new WeakMap<z.ZodType, string>() };

function textOf(schema: z.ZodType, io: "input" | "output"): string {
  const text =
    TEXTS[io].get(schema) ?? JSON.stringify(z.toJSONSchema(schema, { io, unrepresentable: "any", override: simplify }));
  TEXTS[io].set(schema, text);
  return text;
}

/** zod bounds every integer at ±2^53, which Swagger UI would then offer as its example. */
function simplify({ jsonSchema }: { jsonSchema: { minimum?: number; maximum?: number } }): void {
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}
