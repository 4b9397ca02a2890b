import { range } from "d3-array";
import { z } from "zod";
import { toJson } from "../../../edn/index.ts";
import { nextLink, pageParameters, pageRangeOf, pageShape } from "../../../http/paging.ts";
import { booleanParameter, validate } from "../../../http/parameters.ts";
import { defineRoute, type Encodable, type RouteContext } from "../../../http/route.ts";
import { type Transaction, transactionShape } from "../../../resources/model/shapes.ts";
import type { Store, TxSummary } from "../../../store/types.ts";
import { integerParameter } from "../../../support/numbers.ts";

function describeTransaction({ txId, txTime, origin, committed }: TxSummary): Encodable<Transaction> {
  return { "tx-id": txId, "tx-time": new Date(txTime), origin, committed };
}

const latestId = (store: Store): number => store.latest()?.txId ?? -1;
/** The last transaction at the request's `tx-id` or `tx-time`, or else the latest. -1 if there is none. */
async function newestListedId({ url: { searchParams }, store, snapshot }: RouteContext): Promise<number> {
  if (!searchParams.has("tx-id") && !searchParams.has("tx-time")) return latestId(store);
  return (await snapshot()).tx?.txId ?? -1;
}

const afterParameter = z.object({ after: integerParameter(-1).optional().describe("Start after this transaction.") });

export const transactionRoutes = [
  defineRoute({
    name: "transactions",
    method: "GET",
    path: "/api/transactions",
    tag: "Resources",
    summary: "List transactions, newest first",
    description:
      "Each says where it came from. Pass its id as `tx-id` to any read, to see the database as it left it. " +
      "Here, `tx-id` and `tx-time` give the log up to then, and `valid-time` changes nothing.",
    access: "read",
    query: pageParameters.extend({ before: integerParameter().optional().describe("List only earlier transactions.") }),
    response: pageShape(transactionShape),
    example: { query: { limit: 10 } },
    async handle(context) {
      const { store, query, url } = context;
      const total = Math.min((await newestListedId(context)) + 1, query.before ?? Infinity);
      const pageRange = pageRangeOf(context);
      const newest = total - 1 - pageRange.offset;
      const ids = range(newest, Math.max(-1, newest - pageRange.limit), -1);
      const summaries = await Promise.all(ids.map((txId) => store.summary(txId)));
      const items = summaries.flatMap((summary) => (summary ? [describeTransaction(summary)] : []));
      return { items, total, next: nextLink(url, pageRange, total, { before: total }) };
    },
  }),
  defineRoute({
    name: "events",
    method: "GET",
    path: "/api/events",
    tag: "Resources",
    summary: "Follow committed transactions",
    description:
      "Server-sent events, whichever process wrote. An event's id is its transaction's, and its data is as in " +
      "`/api/transactions`. The stream is endless unless `follow=false`, which ends it once it has caught up. " +
      "It also ends when the caller's token or session expires.",
    access: "read",
    timeless: true,
    query: afterParameter.extend({ follow: booleanParameter.optional() }),
    headers: { "Last-Event-ID": "Catch up from this transaction. A browser sends it by itself; it overrides `after`." },
    produces: ["text/event-stream"],
    response: z.string(),
    example: { query: { after: -1, follow: false } },
    async handle({ request, query, store, streams, caller }) {
      const header = { "Last-Event-ID": request.headers.get("last-event-id") || undefined };
      const resumed = validate(z.object({ "Last-Event-ID": afterParameter.shape.after }), header, "parameter");
      await store.sync();
      const after = Math.min(resumed["Last-Event-ID"] ?? query.after ?? Infinity, latestId(store));
      return streams.respond({
        after,
        signal: request.signal,
        expiresAt: caller.identity?.expiresAt,
        latest: () => latestId(store),
        subscribe: query.follow === false ? undefined : (wake) => store.subscribe(wake),
        async read(txId) {
          const summary = await store.summary(txId);
          return summary?.committed ? toJson(describeTransaction(summary)) : undefined;
        },
      });
    },
  }),
] as const;
