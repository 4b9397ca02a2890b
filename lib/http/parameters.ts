import { z } from "zod";
import { ExplorerError } from "../support/errors.ts";
import { integerParameter } from "../support/numbers.ts";
import type { Basis } from "../store/types.ts";
import { parseTimeParameter } from "../support/dates.ts";

export const booleanParameter: z.ZodType<boolean> = z
  .stringbool({ error: "must be true or false" })
  .meta({ type: "boolean" });

/** An ISO 8601 time or date in a URL, as milliseconds since the epoch. */
export const timeParameter: z.ZodType<number> = z
  .string()
  .transform((text) => parseTimeParameter(text)?.getTime())
  .pipe(z.number({ error: "must be an ISO 8601 time, such as 2024-05-01T12:00:00Z" }));

/** The parameters that choose a basis: the point in time at which a request reads the store. */
export const basisParameters = z.object({
  "tx-id": integerParameter().optional().describe("Read the database as it was known after this transaction."),
  "tx-time": timeParameter.optional().describe("Read the database as it was known at this time (ISO 8601)."),
  "valid-time": timeParameter.optional().describe("Read what was true at this time (ISO 8601). The default is now."),
});

export function basisOf(search: URLSearchParams): Basis | undefined {
  if (!Object.keys(basisParameters.shape).some((name) => search.has(name))) return undefined;
  const given = parseQuery(basisParameters, search);
  return { txId: given["tx-id"], txTime: given["tx-time"], validTime: given["valid-time"] };
}

export function parseQuery<Query>(schema: z.ZodType<Query>, search: URLSearchParams): Query {
  const given: Record<string, string | string[]> = {};
  for (const [name, field] of fieldsOf(schema)) {
    const values = search.getAll(name);
    if (values.length) given[name] = takesMany(field) ? values : values[values.length - 1];
  }
  return validate(schema, given, "parameter");
}

export function fieldsOf(schema: z.ZodType | undefined): [name: string, field: z.ZodType][] {
  if (schema instanceof z.ZodPipe) return fieldsOf(schema.in as z.ZodType);
  return schema instanceof z.ZodObject ? Object.entries<z.ZodType>(schema.shape) : [];
}

function takesMany(field: unknown): boolean {
  if (field instanceof z.ZodOptional || field instanceof z.ZodDefault) return takesMany(field.unwrap());
  return field instanceof z.ZodPipe ? takesMany(field.in) : field instanceof z.ZodArray;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** The end of a message that starts with the field's name, such as "is required". Undefined keeps zod's message. */
function plainWording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is required";
  if (issue.code === "invalid_value") return `must be one of ${issue.values.map(String).join(", ")}`;
  return issue.code === "invalid_type" ? `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}` : undefined;
}

const MAX_PROBLEMS = 20;

/** On failure, the error's `data.errors` lists each `{field, detail}`, so that a form can show it in place. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, part: "parameter" | "body"): T {
  const result = schema.safeParse(value, { error: plainWording });
  if (result.success) return result.data;
  const errors = result.error.issues
    .slice(0, MAX_PROBLEMS)
    .map(({ path, message }) => ({ field: path.map(String).join("."), detail: message }));
  const sentences = errors.map(({ field, detail }) => {
    const subject = part === "parameter" ? `The parameter ${field}` : field ? `The field ${field}` : "The body";
    return `${subject}${/^[a-z]/.test(detail) ? "" : ":"} ${detail.replace(/\.$/, "")}.`;
  });
  throw new ExplorerError(sentences.join(" "), { code: `invalid-${part}`, data: { errors } });
}
