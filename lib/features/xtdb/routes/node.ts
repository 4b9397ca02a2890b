import { z } from "zod";
import { datomCount } from "../../../datalog/host.ts";
import { type Edn, kw, printEdn, Tagged } from "../../../edn/index.ts";
import { PACKAGE_VERSION } from "../../../support/package-root.ts";
import { attributeStats } from "../attribute-stats.ts";
import { shownAttribute } from "../namespaces.ts";
import type { QueryRecord } from "../../../http/query-queue.ts";
import type { Route } from "../../../http/route.ts";
import { endpoint, type Generation } from "./generation.ts";
import { readParameters, snapshotOf } from "./requests.ts";
import { mapSchema, queryStatesSchema } from "./schemas.ts";
import type { Wire } from "./wire.ts";

/** The version of the index layout that XTDB 1.x reports last. Clients compare it; it says nothing of our store. */
const INDEX_VERSION = 22;

function queryState({ id, startedAt, finishedAt, status, query, error }: QueryRecord, wire: Wire): Edn {
  const state = {
    "query-id": id,
    "started-at": new Date(startedAt),
    "finished-at": finishedAt === undefined ? null : new Date(finishedAt),
    status: kw(status),
    query: wire.isJson && typeof query !== "string" ? printEdn(query) : query,
    error: error ? { type: error.code, message: error.message } : null,
  };
  return new Tagged(`${wire.names.product}/query-state`, wire.envelope(state));
}

/** The routes that describe the node. */
export function nodeRoutes(generation: Generation): Route[] {
  const { names, isOld } = generation;
  const { product } = names;
  const status = endpoint(generation, {
    name: "status",
    path: isOld ? "/" : "/status",
    summary: "Describe the node",
    description: isOld
      ? "Only for a request whose `Accept` or `Content-Type` is EDN. Any other gets this page."
      : undefined,
    response: mapSchema,
    async handle({ store }, wire) {
      const { db } = await store.at();
      const fields = {
        [`${product}.version/version`]: PACKAGE_VERSION,
        [`${product}.index/index-version`]: INDEX_VERSION,
        [`${product}.tx-log/consumer-state`]: null,
        [`${product}.kv/kv-store`]: "hero-explorer",
        [`${product}.kv/estimate-num-keys`]: datomCount(db),
        [`${product}.kv/size`]: process.memoryUsage.rss(),
      };
      return wire.send(wire.envelope({ ...fields, ...names.status }));
    },
  });
  const stats = endpoint(generation, {
    name: "attributeStats",
    path: "/attribute-stats",
    summary: "Count the document versions that have each attribute",
    response: z.record(z.string(), z.int()),
    async handle({ store }, wire) {
      const counts = await attributeStats(store);
      return wire.send(Object.fromEntries(Array.from(counts, ([name, count]) => [shownAttribute(name, names), count])));
    },
  });
  const queryLists = (["active", "recent", "slowest"] as const).map((list) =>
    endpoint(generation, {
      name: `${list}Queries`,
      path: `/${list}-queries`,
      summary: `List the ${list} queries`,
      response: queryStatesSchema,
      handle: ({ queries }, wire) => wire.sendAll(queries[list]().map((record) => queryState(record, wire))),
    }),
  );
  if (isOld) return [status, stats];

  const db = endpoint(generation, {
    name: "db",
    path: "/db",
    summary: "Resolve a valid time and a transaction",
    query: readParameters,
    response: z.object({ validTime: z.iso.datetime(), tx: mapSchema }),
    async handle(context, wire) {
      const { query } = context;
      const { tx } = await snapshotOf(context);
      // XTDB does not look up the time of a transaction that is named by its id alone.
      const txTime = query["tx-id"] === undefined ? tx?.txTime : query["tx-time"];
      const resolved = {
        [`${names.tx}/tx-id`]: tx?.txId ?? null,
        [`${names.tx}/tx-time`]: txTime === undefined ? null : new Date(txTime),
      };
      return wire.send(
        wire.envelope({
          [`${names.db}/valid-time`]: new Date(query["valid-time"] ?? Date.now()),
          [`${names.tx}/tx`]: resolved,
        }),
      );
    },
  });
  return [status, db, stats, ...queryLists];
}
