import { z } from "zod";
import type { Namespaces } from "../namespaces.ts";

// The JSON forms of the answers, for OpenAPI. In EDN and Transit the keys have namespaces and are in kebab case.

const instant = z.iso.datetime();
const hash = z.string().describe("40 hex digits.");

export const txSchema = z.object({ txId: z.int(), txTime: instant });
export const txTimeSchema = z.object({ txTime: instant.nullable() });
export const mapSchema = z.record(z.string(), z.unknown());

/** The body of `submit-tx`. `id` is the key of a document's id, such as `xt/id`. */
export function submissionSchema({ id: idKey, tx }: Namespaces): z.ZodType {
  const id = z.union([z.string(), z.number(), z.boolean(), mapSchema]);
  const document = z.looseObject({ [idKey]: id });
  const time = z.string().nullable().describe("A valid time, in ISO 8601.");
  /** An operation's name and arguments, and then from none to `times` times. */
  const operation = (name: string, args: z.ZodType[], times: number): z.ZodType[] =>
    Array.from({ length: times + 1 }, (_, count) =>
      z.tuple([z.literal(name), ...args, ...Array<z.ZodType>(count).fill(time)]),
    );
  const operations = z.union([
    ...operation("put", [document], 2),
    ...operation("delete", [id], 2),
    ...operation("match", [id, document.nullable()], 1),
    ...operation("evict", [id], 0),
    z.tuple([z.literal("fn"), id], z.unknown()),
  ]);
  return z.object({
    "tx-ops": z.array(operations),
    [`${tx}/submit-tx-opts`]: z.object({ [`${tx}/tx-time`]: z.string().optional() }).optional(),
  });
}

const versionSchema = txSchema.extend({ validTime: instant, contentHash: hash });
export const entityTxSchema = versionSchema.extend({ id: hash });
export const historySchema = z.array(versionSchema.extend({ doc: mapSchema.nullish() }));

const operations = z.array(z.array(z.unknown())).optional();
export const logSchema = z.array(txSchema.extend({ txEvents: operations, txOps: operations }));

export const rowsSchema = z.array(z.union([z.array(z.unknown()), mapSchema]));

export const queryStatesSchema = z.array(
  z.object({
    queryId: z.string(),
    startedAt: instant,
    finishedAt: instant.nullable(),
    status: z.enum(["in-progress", "completed", "failed"]),
    query: z.string(),
    error: z.object({ type: z.string(), message: z.string() }).nullable(),
  }),
);
