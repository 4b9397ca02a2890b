import { z } from "zod";
import { show } from "../../../datalog/host.ts";
import { type Edn, type EdnRecord, getField, Tagged } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { isEntityId } from "../../../store/log/hashes.ts";
import type { EntityId, Snapshot } from "../../../store/types.ts";
import { entityTxFields, historyFields } from "../records.ts";
import { ID_HINT, storedId } from "../ids.ts";
import { clientDocument } from "../namespaces.ts";
import type { Route, RouteContext } from "../../../http/route.ts";
import { EXAMPLE_HASH, EXAMPLE_ID } from "./examples.ts";
import { endpoint, type ApiVersion } from "./api-versions.ts";
import { tagEntityRefs, linkParameter } from "./links.ts";
import {
  asBodyMap,
  BODY_TYPES,
  encodedParameter,
  flag,
  readBody,
  readParameters,
  snapshotOf,
  time,
} from "./requests.ts";
import { entityTxSchema, historySchema, mapSchema } from "./schemas.ts";
import { lastModified, type Encoder } from "./encoder.ts";

const idParameters = readParameters.extend({
  eid: z.string().optional().describe("The id, as a string."),
  "eid-edn": z.string().optional().describe("The id as EDN, which a keyword or a uuid needs."),
  "eid-json": z.string().optional().describe("The id as JSON: a string, a number or a map."),
});

const historyParameters = z.object({
  "sort-order": z.enum(["asc", "desc"]).optional().describe("Required for a history."),
  "with-docs": flag("Include each version's document."),
  "with-corrections": flag("Include versions that a later transaction overwrote."),
  "start-valid-time": time.optional().describe("Inclusive. In descending order, the start is the later bound."),
  "start-tx-time": time.optional(),
  "start-tx-id": integerParameter().optional(),
  "end-valid-time": time.optional().describe("Exclusive, as are the other ends."),
  "end-tx-time": time.optional(),
  "end-tx-id": integerParameter().optional(),
});

function checkedId(given: Edn | undefined): EntityId {
  if (given === undefined || given === null)
    throw new ExplorerError("The request names no entity (eid).", { code: "missing-eid" });
  if (isEntityId(storedId(given))) return storedId(given);
  throw new ExplorerError(`${show(given)} is not an id.`, {
    code: "invalid-eid",
    hint: ID_HINT,
  });
}

function idOf(context: RouteContext<unknown, z.output<typeof idParameters>>): EntityId {
  const { query } = context;
  return checkedId(encodedParameter(query["eid-edn"], query["eid-json"], context) ?? query.eid);
}

function notFound(id: EntityId, what: string): ExplorerError {
  return new ExplorerError(`${typeof id === "string" ? id : show(id)} ${what} not found`, {
    code: "unknown-entity",
    kind: "not-found",
  });
}

async function sendEntity(snapshot: Snapshot, id: EntityId, encoder: Encoder, link = false): Promise<Response> {
  const document = await snapshot.document(id);
  if (!document) throw notFound(id, "entity");
  const shown = clientDocument(document, encoder.names);
  return encoder.send(link ? tagEntityRefs(shown, snapshot, encoder.names) : shown);
}

function sendVersion(snapshot: Snapshot, id: EntityId, encoder: Encoder): Response {
  const version = snapshot.version(id);
  if (!version) throw notFound(id, "entity-tx");
  const fields = entityTxFields(version, encoder);
  return encoder.send(encoder.protocolMap(fields), { headers: lastModified(version.txTime) });
}

async function sendHistory(
  snapshot: Snapshot,
  id: EntityId,
  encoder: Encoder,
  { query, store }: RouteContext<unknown, z.output<typeof historyParameters>>,
): Promise<Response> {
  const order = query["sort-order"];
  if (!order)
    throw new ExplorerError("A history needs sort-order=asc or sort-order=desc.", { code: "missing-sort-order" });
  const versions = snapshot.history(id, {
    order,
    withCorrections: query["with-corrections"],
    start: { validTime: query["start-valid-time"], txTime: query["start-tx-time"], txId: query["start-tx-id"] },
    end: { validTime: query["end-valid-time"], txTime: query["end-tx-time"], txId: query["end-tx-id"] },
  });
  const documents =
    query["with-docs"] && (await store.documents(versions.flatMap(({ contentHash }) => contentHash ?? [])));
  const entries = versions.map((version): EdnRecord => {
    if (!documents) return historyFields(version, encoder);
    const document = documents.get(version.contentHash ?? "");
    return {
      ...historyFields(version, encoder),
      [`${encoder.names.db}/doc`]: document ? clientDocument(document, encoder.names) : null,
    };
  });
  return encoder.sendAll(entries.map(encoder.protocolMap));
}

const ENTITY = { name: "entity", path: "/entity", summary: "Get an entity's document", response: mapSchema };
const ENTITY_TX = {
  name: "entityTx",
  path: "/entity-tx",
  summary: "Say which transaction wrote an entity",
  response: entityTxSchema,
};

export function entityRoutes(api: ApiVersion): Route[] {
  if (api.isLegacy) return legacyEntityRoutes(api);
  const example = { query: { "eid-json": String(EXAMPLE_ID) } };
  return [
    endpoint(api, {
      ...ENTITY,
      summary: "Get an entity's document, or its history",
      query: idParameters.extend({
        history: flag("List its versions instead."),
        ...historyParameters.shape,
        ...linkParameter,
      }),
      response: z.union([mapSchema, historySchema]),
      example,
      async handle(context, encoder) {
        const [id, snapshot] = [idOf(context), await snapshotOf(context)];
        const { history, "link-entities?": link } = context.query;
        return history ? sendHistory(snapshot, id, encoder, context) : sendEntity(snapshot, id, encoder, link);
      },
    }),
    endpoint(api, {
      ...ENTITY_TX,
      query: idParameters,
      example,
      handle: async (context, encoder) => sendVersion(await snapshotOf(context), idOf(context), encoder),
    }),
  ];
}

function legacyEntityRoutes(api: ApiVersion): Route[] {
  const byBody = (spec: typeof ENTITY | typeof ENTITY_TX, send: typeof sendEntity | typeof sendVersion): Route =>
    endpoint(api, {
      ...spec,
      method: "POST",
      consumes: [BODY_TYPES.edn],
      query: readParameters,
      example: { body: `{:eid ${EXAMPLE_ID}}` },
      async handle(context, encoder) {
        const body = asBodyMap((await readBody(context)).value);
        return send(await snapshotOf(context, body), checkedId(getField(body, "eid")), encoder);
      },
    });
  return [
    byBody(ENTITY, sendEntity),
    byBody(ENTITY_TX, sendVersion),
    endpoint(api, {
      name: "entityHistory",
      path: "/entity-history/{hash}",
      summary: "List an entity's versions",
      params: z.object({
        hash: z
          .string()
          .regex(/^[0-9a-f]{40}$/i, "must be 40 hex digits")
          .describe("The hash of its id, as /entity-tx gives it."),
      }),
      query: readParameters.extend(historyParameters.shape),
      response: historySchema,
      example: { params: { hash: EXAMPLE_HASH }, query: { "sort-order": "asc", "with-docs": true } },
      handle: async (context, encoder) =>
        sendHistory(await snapshotOf(context), new Tagged("xtdb/id", context.params.hash), encoder, context),
    }),
  ];
}
