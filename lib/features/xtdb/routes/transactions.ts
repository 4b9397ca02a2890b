import { ExplorerError } from "../../../support/errors.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { textFunctionsOf } from "../../../search/index.ts";
import type { Store, TxRef } from "../../../store/types.ts";
import { withDeclaredTypes } from "../json-documents.ts";
import { operationsFromJson, parseOperations } from "../operations.ts";
import { permissionCheck } from "../permissions.ts";
import { logEntry, type LongValue, txFields } from "../records.ts";
import { checkFunctions, transact } from "../transact.ts";
import type { Namespaces } from "../namespaces.ts";
import { queryLimitsOf } from "../../../http/query-queue.ts";
import type { Route, RouteContext } from "../../../http/route.ts";
import { endpoint, type ApiVersion } from "./api-versions.ts";
import { asBodyMap, awaitFirst, awaitParameters, BODY_TYPES, flag, instantIn, readBody } from "./requests.ts";
import { logSchema, submissionSchema, txSchema } from "./schemas.ts";
import { lastModified, type Encoder } from "./encoder.ts";
import { type Edn, type EdnRecord, getField, isRecord } from "../../../edn/index.ts";
import { parseInstant } from "../../../support/dates.ts";

function operationsIn(body: EdnRecord): Edn {
  const operations = getField(body, "tx-ops");
  if (operations !== undefined) return operations;
  const found = Object.keys(body).slice(0, 5).join(", ");
  throw new ExplorerError(`The body has no tx-ops${found && `, only ${found}`}.`, {
    code: "invalid-body",
    hint: "The key is tx-ops in JSON too, not txOps.",
  });
}

function txTimeIn(body: EdnRecord, { tx }: Namespaces): number | undefined {
  const options = getField(body, `${tx}/submit-tx-opts`) ?? {};
  if (!isRecord(options)) throw new ExplorerError(`:${tx}/submit-tx-opts must be a map.`, { code: "invalid-body" });
  const given = getField(options, `${tx}/tx-time`);
  return (
    (typeof given === "string" ? parseInstant(given)?.getTime() : undefined) ?? instantIn(options, `${tx}/tx-time`)
  );
}

/** XTDB's responses have no field for why a transaction aborted, so it goes in a header, as printable ASCII. */
export function abortHeader(reason: string | undefined): Record<string, string> {
  return reason === undefined ? {} : { "abort-reason": reason.slice(0, 500).replace(/[^ -~]/g, "?") };
}

async function submit(context: RouteContext, encoder: Encoder, { names, isLegacy }: ApiVersion): Promise<Response> {
  const { settings, store } = context;
  const { value, format } = await readBody(context);
  const body = isLegacy ? { "tx-ops": value } : asBodyMap(value);
  const given = operationsIn(body);
  const operations = parseOperations(
    format === "json" ? operationsFromJson(given, names, settings.MAX_NESTING) : given,
    [names],
  );
  checkFunctions(operations);

  const environment = { functions: textFunctionsOf(store), limits: queryLimitsOf(settings) };
  // The store saves a write's result for retries. The reason may quote data, so it is kept out of that result.
  let reason: string | undefined;
  const { tx, committed } = await context.write(
    async (draft) => {
      const typed = format === "json" ? operations.map((one) => withDeclaredTypes(draft.db, one)) : operations;
      reason = await transact(store, draft, typed, environment, permissionCheck(draft.db, context));
      return null;
    },
    { alwaysLog: true, txTime: txTimeIn(body, names) },
  );
  if (!tx) throw new Error("A transaction that must be logged was not.");
  const why = committed ? undefined : (reason ?? (await store.summary(tx.txId))?.abortReason);
  return encoder.send(encoder.protocolMap(txFields(tx, names)), {
    status: 202,
    headers: { ...lastModified(tx.txTime), ...abortHeader(why) },
  });
}

/** Lists the log only up to `last`, so that the response ends even while others keep writing. */
async function* entries(
  store: Store,
  after: number | undefined,
  last: TxRef | null,
  withOps: boolean,
  encoder: Encoder,
): AsyncGenerator<LongValue> {
  for await (const tx of store.log(after)) {
    if (!last || tx.txId > last.txId) return;
    if (tx.committed) yield logEntry(tx, encoder, withOps ? store : undefined);
  }
}

export function transactionRoutes(api: ApiVersion): Route[] {
  const { names, isLegacy } = api;
  const example = `[[:${names.tx}/put {:${names.id} :ember-fox, :motto "Burn bright"}]]`;
  const withOps = flag("Show operations with their documents, instead of events with hashes.");
  const logParameters = awaitParameters.extend({
    "after-tx-id": integerParameter(-1).optional().describe("Start after this transaction."),
  });
  return [
    endpoint(api, {
      name: "submitTx",
      method: "POST",
      path: isLegacy ? "/tx-log" : "/submit-tx",
      summary: "Put, delete, match, evict, or call a function",
      description:
        "Answers once the transaction is durable, even if it aborted. The header `Abort-Reason` then says why. " +
        `Only an admin may evict, or store a function. In EDN, the operations are written \`${example}\`.`,
      access: "write",
      status: 202,
      consumes: isLegacy ? [BODY_TYPES.edn] : Object.values(BODY_TYPES),
      jsonBody: isLegacy
        ? undefined
        : {
            schema: submissionSchema(names),
            example: { "tx-ops": [["put", { [names.id]: "ember-fox", motto: "Burn bright" }]] },
          },
      response: txSchema,
      example: { body: isLegacy ? example : `{:tx-ops ${example}}` },
      handle: (context, encoder) => submit(context, encoder, api),
    }),
    endpoint(api, {
      name: "txLog",
      path: "/tx-log",
      summary: "List the committed transactions",
      query: isLegacy
        ? logParameters
            .extend({ "with-ops": withOps })
            .transform((given) => ({ ...given, "with-ops?": given["with-ops"] }))
        : logParameters.extend({ "with-ops?": withOps }),
      response: logSchema,
      async handle(context, encoder) {
        await awaitFirst(context);
        const { store, query } = context;
        const last = await store.sync();
        const log = entries(store, query["after-tx-id"], last, query["with-ops?"] ?? false, encoder);
        return encoder.stream(log, { headers: lastModified(last?.txTime) });
      },
    }),
  ];
}
