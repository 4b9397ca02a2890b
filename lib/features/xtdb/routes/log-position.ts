import { z } from "zod";
import { ExplorerError } from "../../../support/errors.ts";
import { integerParameter } from "../../../support/numbers.ts";
import type { TxRef } from "../../../store/types.ts";
import { txFields } from "../records.ts";
import type { Route } from "../../../http/route.ts";
import { endpoint, type ApiVersion } from "./api-versions.ts";
import { awaitFirst, awaitParameters, awaitTx, time, waitParameter } from "./requests.ts";
import { txSchema, txTimeSchema } from "./schemas.ts";
import { abortHeader } from "./transactions.ts";
import { lastModified, type Encoder } from "./encoder.ts";

function required(tx: TxRef | null, what: string): TxRef {
  if (tx) return tx;
  throw new ExplorerError(`No ${what} found.`, { code: "empty-log", kind: "not-found" });
}

/** The routes that say how far the log has got, or wait for it. */
export function logPositionRoutes(api: ApiVersion): Route[] {
  const { names, isLegacy } = api;
  const sendTx = (tx: TxRef, encoder: Encoder): Response =>
    encoder.send(encoder.protocolMap(txFields(tx, names)), { headers: lastModified(tx.txTime) });
  const sendTime = (tx: TxRef | null, encoder: Encoder): Response => {
    const instant = tx && new Date(tx.txTime);
    return encoder.send(isLegacy ? instant : encoder.protocolMap({ [`${names.tx}/tx-time`]: instant }), {
      headers: lastModified(tx?.txTime),
    });
  };
  const txId = integerParameter().describe("The transaction's id.");
  return [
    endpoint(api, {
      name: "sync",
      path: "/sync",
      summary: "Catch up with the log",
      query: z.object({
        "tx-time": time.optional().describe("Wait for a transaction at or after this time."),
        timeout: waitParameter,
      }),
      response: txTimeSchema,
      async handle(context, encoder) {
        await awaitTx(context, { txTime: context.query["tx-time"] }, context.query.timeout);
        return sendTime(await context.store.sync(), encoder);
      },
    }),
    endpoint(api, {
      name: "awaitTx",
      path: "/await-tx",
      summary: "Wait for a transaction, and get the latest",
      query: z.object({ "tx-id": txId, timeout: waitParameter }),
      response: txSchema,
      example: { query: { "tx-id": 0 } },
      async handle(context, encoder) {
        await awaitTx(context, { txId: context.query["tx-id"] }, context.query.timeout);
        return sendTx(required(context.store.latest(), "transaction"), encoder);
      },
    }),
    endpoint(api, {
      name: "awaitTxTime",
      path: "/await-tx-time",
      summary: "Wait for a transaction at or after a time",
      query: z.object({ "tx-time": time.describe("ISO 8601."), timeout: waitParameter }),
      response: txTimeSchema,
      example: { query: { "tx-time": "2020-01-01T00:00:00Z" } },
      async handle(context, encoder) {
        await awaitTx(context, { txTime: context.query["tx-time"] }, context.query.timeout);
        return sendTime(context.store.latest(), encoder);
      },
    }),
    endpoint(api, {
      name: "txCommitted",
      path: "/tx-committed",
      summary: "Say whether a transaction committed",
      description: "If it did not, the header `Abort-Reason` says why.",
      query: z.object({ "tx-id": txId, ...awaitParameters.shape }),
      response: z.object({ "txCommitted?": z.boolean() }),
      example: { query: { "tx-id": 0 } },
      async handle(context, encoder) {
        await awaitFirst(context);
        const { store, query } = context;
        const wanted = query["tx-id"];
        if (wanted > (store.latest()?.txId ?? -1)) await store.at({ txId: wanted });
        const { committed = false, abortReason } = (await store.summary(wanted)) ?? {};
        return encoder.send(isLegacy ? committed : encoder.protocolMap({ "tx-committed?": committed }), {
          headers: abortHeader(abortReason),
        });
      },
    }),
    endpoint(api, {
      name: "latestCompletedTx",
      path: "/latest-completed-tx",
      summary: "Get the latest transaction that this node has indexed",
      query: awaitParameters,
      response: txSchema,
      async handle(context, encoder) {
        await awaitFirst(context);
        return sendTx(required(context.store.latest(), "latest-completed-tx"), encoder);
      },
    }),
    endpoint(api, {
      name: "latestSubmittedTx",
      path: "/latest-submitted-tx",
      summary: "Get the id of the latest transaction in the log",
      response: txSchema.pick({ txId: true }),
      handle: async ({ store }, encoder) =>
        encoder.send(
          encoder.protocolMap({ [`${names.tx}/tx-id`]: required(await store.sync(), "latest-submitted-tx").txId }),
        ),
    }),
  ];
}
