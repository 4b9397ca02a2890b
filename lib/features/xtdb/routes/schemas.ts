import { z } from "zod";

// The JSON forms of the answers, for OpenAPI. In EDN and Transit the keys have namespaces and are in kebab case.

const instant = z.iso.datetime();
const hash = z.string().describe("40 hex digits.");

export const txSchema = z.object({ txId: z.int(), txTime: instant });
export const txTimeSchema = z.object({ txTime: instant.nullable() });
export const mapSchema = z.record(z.string(), z.unknown());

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
