import { z } from "zod";
import { show } from "../../../datalog/host.ts";
import { type Edn, type EdnRecord, getField, isRecord, parseEdn } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { integerParameter } from "../../../support/numbers.ts";
import type { Basis, Snapshot } from "../../../store/types.ts";
import { bodyFormat, MEDIA_TYPES, mediaTypeOf, type ValueFormat } from "../../../http/formats/negotiate.ts";
import { decodeValue } from "../../../http/formats/values.ts";
import { basisParameters, booleanParameter, timeParameter } from "../../../http/parameters.ts";
import type { RouteContext } from "../../../http/route.ts";

const DEFAULT_WAIT_MS = 10_000;
/** Longer waits would outlast most clients and proxies. */
const MAX_WAIT_MS = 10 * 60_000;

/** The Rust client transistor can leave a comma after a time. */
export const time = z.preprocess(
  (text) => (typeof text === "string" ? text.replace(/,\s*$/, "") : text),
  timeParameter,
);

export const flag = (description: string): z.ZodType<boolean | undefined> =>
  booleanParameter.optional().describe(description);

export const waitParameter = integerParameter()
  .optional()
  .describe(`How long to wait, in milliseconds; ${DEFAULT_WAIT_MS} unless given.`);

export const awaitParameters = z.object({
  "await-tx-id": integerParameter().optional().describe("First wait until this transaction is indexed."),
  "await-tx-time": time.optional().describe("First wait until a transaction at or after this time is indexed."),
  "await-tx-timeout": waitParameter,
});

export const readParameters = basisParameters.extend({
  "tx-id": integerParameter(-1).optional().describe("Read as of this transaction; -1 is before the first."),
  ...awaitParameters.shape,
});

export async function awaitTx(
  { store, request, stopping }: RouteContext,
  wanted: Pick<Basis, "txId" | "txTime">,
  timeoutMs = DEFAULT_WAIT_MS,
): Promise<void> {
  if (wanted.txId === undefined && wanted.txTime === undefined) return;
  const waiting = new AbortController();
  const stop = (): void => waiting.abort();
  for (const signal of [request.signal, stopping]) signal.addEventListener("abort", stop, { signal: waiting.signal });
  try {
    await store.awaitTx(wanted, Math.min(timeoutMs, MAX_WAIT_MS), waiting.signal);
  } finally {
    stop();
  }
}

export function awaitFirst(context: RouteContext<unknown, z.output<typeof awaitParameters>>): Promise<void> {
  const { query } = context;
  return awaitTx(context, { txId: query["await-tx-id"], txTime: query["await-tx-time"] }, query["await-tx-timeout"]);
}

/** The store at the request's basis. On the legacy routes the body may give the times. */
export async function snapshotOf(
  context: RouteContext<unknown, z.output<typeof readParameters>>,
  body: EdnRecord = {},
): Promise<Snapshot> {
  await awaitFirst(context);
  const { query, store } = context;
  const txTime = query["tx-time"] ?? instantIn(body, "transact-time") ?? instantIn(body, "transaction-time");
  const validTime = query["valid-time"] ?? instantIn(body, "valid-time");
  return store.at({ txId: query["tx-id"], txTime, validTime });
}

export function instantIn(record: EdnRecord, key: string): number | undefined {
  const value = getField(record, key) ?? null;
  if (value === null || value instanceof Date) return value?.getTime();
  throw new ExplorerError(`:${key} must be an instant, not ${show(value)}.`, { code: "invalid-body" });
}

export const BODY_TYPES = { edn: MEDIA_TYPES.edn[0], json: MEDIA_TYPES.json[0], transit: MEDIA_TYPES.transit[0] };

/**
 * Reads a body by its `Content-Type`. With curl's default type, it is JSON if it starts with `{"` and otherwise EDN.
 */
export async function readBody({
  request,
  text,
  settings,
}: RouteContext): Promise<{ value: Edn; format: ValueFormat }> {
  const source = await text();
  const maxDepth = settings.MAX_NESTING;
  const declared = bodyFormat(request);
  const format =
    declared === "json" && !mediaTypeOf(request).endsWith("json") && !/^\s*\{\s*"/.test(source) ? "edn" : declared;
  if (!source.trim()) throw new ExplorerError("The request has no body.", { code: "invalid-body" });
  return {
    value: format === "edn" ? parseEdn(source, { maxDepth, code: true }) : decodeValue(source, format, maxDepth),
    format,
  };
}

export function asBodyMap(value: Edn): EdnRecord {
  if (isRecord(value)) return value;
  throw new ExplorerError("The body must be a map with keywords for keys.", { code: "invalid-body" });
}

/** A parameter that comes as `NAME-edn` or as `NAME-json`. */
export function encodedParameter(
  edn: string | undefined,
  json: string | undefined,
  { settings }: RouteContext,
): Edn | undefined {
  const text = edn ?? json;
  return text === undefined ? undefined : decodeValue(text, edn === undefined ? "json" : "edn", settings.MAX_NESTING);
}
