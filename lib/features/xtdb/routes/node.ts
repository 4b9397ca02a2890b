import { z } from "zod";
import { datomCount } from "../../../datalog/host.ts";
import { type Edn, kw, printEdn, Tagged } from "../../../edn/index.ts";
import { PACKAGE_VERSION } from "../../../support/package-root.ts";
import { attributeStats } from "../attribute-stats.ts";
import { clientAttribute } from "../namespaces.ts";
import type { QueryRecord } from "../../../http/query-queue.ts";
import type { Route } from "../../../http/route.ts";
import { endpoint, type ApiVersion } from "./api-versions.ts";
import { readParameters, snapshotOf } from "./requests.ts";
import { mapSchema, queryStatesSchema } from "./schemas.ts";
import type { Encoder } from "./encoder.ts";

/** The index version of the last XTDB 1.x. Clients check it, though it says nothing about our store. */
const INDEX_VERSION = 22;

function queryState({ id, startedAt, finishedAt, status, query, error }: QueryRecord, encoder: Encoder): Edn {
  const state = {
    "query-id": id,
    "started-at": new Date(startedAt),
    "finished-at": finishedAt === undefined ? null : new Date(finishedAt),
    status: kw(status),
    query: encoder.isJson && typeof query !== "string" ? printEdn(query) : query,
    error: error ? { type: error.code, message: error.message } : null,
  };
  return new Tagged(`${encoder.names.product}/query-state`, encoder.protocolMap(state));
}

/** The routes that describe the node. */
export function nodeRoutes(api: ApiVersion): Route[] {
  const { names, isLegacy } = api;
  const { product } = names;
  const status = endpoint(api, {
    name: "status",
    path: isLegacy ? "/" : "/status",
    summary: "Describe the node",
    description: isLegacy
      ? "Only for a request whose `Accept` or `Content-Type` is EDN. Any other gets this page."
      : undefined,
    response: mapSchema,
    async handle({ store }, encoder) {
      const { db } = await store.at();
      const fields = {
        [`${product}.version/version`]: PACKAGE_VERSION,
        [`${product}.version/revision`]: null,
        [`${product}.index/index-version`]: INDEX_VERSION,
        [`${product}.tx-log/consumer-state`]: null,
        [`${product}.kv/kv-store`]: "hero-explorer",
        [`${product}.kv/estimate-num-keys`]: datomCount(db),
        [`${product}.kv/size`]: process.memoryUsage.rss(),
      };
      return encoder.send(encoder.protocolMap({ ...fields, ...names.status }));
    },
  });
  const stats = endpoint(api, {
    name: "attributeStats",
    path: "/attribute-stats",
    summary: "Count the document versions that have each attribute",
    response: z.record(z.string(), z.int()),
    async handle({ store }, encoder) {
      const counts = await attributeStats(store);
      return encoder.send(
        Object.fromEntries(Array.from(counts, ([name, count]) => [clientAttribute(name, names), count])),
      );
    },
  });
  const queryLists = (["active", "recent", "slowest"] as const).map((list) =>
    endpoint(api, {
      name: `${list}Queries`,
      path: `/${list}-queries`,
      summary: `List the ${list} queries`,
      response: queryStatesSchema,
      handle: ({ queries }, encoder) => encoder.sendAll(queries[list]().map((record) => queryState(record, encoder))),
    }),
  );
  if (isLegacy) return [status, stats];

  const db = endpoint(api, {
    name: "db",
    path: "/db",
    summary: "Resolve a valid time and a transaction",
    query: readParameters,
    response: z.object({ validTime: z.iso.datetime(), tx: mapSchema }),
    async handle(context, encoder) {
      const { query } = context;
      const { tx } = await snapshotOf(context);
      // XTDB does not look up the time of a transaction that is named by its id alone.
      const txTime = query["tx-id"] === undefined ? tx?.txTime : query["tx-time"];
      const resolved = {
        [`${names.tx}/tx-id`]: tx?.txId ?? null,
        [`${names.tx}/tx-time`]: txTime === undefined ? null : new Date(txTime),
      };
      return encoder.send(
        encoder.protocolMap({
          [`${names.db}/valid-time`]: new Date(query["valid-time"] ?? Date.now()),
          [`${names.tx}/tx`]: resolved,
        }),
      );
    },
  });
  return [status, db, stats, ...queryLists];
}
