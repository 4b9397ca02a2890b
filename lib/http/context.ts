import { createHash } from "node:crypto";
import { toJson } from "../edn/index.ts";
import { ExplorerError } from "../support/errors.ts";
import { textFunctionsOf } from "../search/index.ts";
import type { Author, Snapshot, TxRef, WriteOptions } from "../store/types.ts";
import type { Caller } from "./access/authenticator.ts";
import { isWrite } from "./access/authorize.ts";
import { decodeUtf8, readBytes } from "./body.ts";
import { bodyFormat, chooseFormat, type Format, TABLE_FORMATS, VALUE_FORMATS } from "./formats/negotiate.ts";
import { decodeValue } from "./formats/values.ts";
import { basisOf, parseQuery, validate } from "./parameters.ts";
import type { Route, RouteContext } from "./route.ts";
import type { RouteMatch, RouteTable } from "./route-table.ts";
import type { Services } from "./services.ts";
import { snapshotAt } from "./snapshots.ts";

export interface MatchedRequest {
  readonly request: Request;
  readonly url: URL;
  readonly match: RouteMatch;
  readonly table: RouteTable;
  readonly caller: Caller;
}

export function formatsOf(route: Route): readonly Format[] {
  return route.formats ?? (route.toTable ? [...VALUE_FORMATS, ...TABLE_FORMATS] : VALUE_FORMATS);
}

/** Parses and validates the parameters and the body that the route declares, and builds its handler's context. */
export async function contextOf(
  matched: MatchedRequest,
  services: Services,
  readRoute: RouteContext["readRoute"],
): Promise<RouteContext> {
  const { request, url, match, table, caller } = matched;
  const { route } = match;
  const { settings, store, queries, timings } = services;
  let received: Promise<Buffer> | undefined;
  let snapshot: Promise<Snapshot> | undefined;
  let written: TxRef | null = null;

  const bytes = (): Promise<Buffer> => (received ??= readBytes(request, settings));
  const text = async (): Promise<string> => decodeUtf8(await bytes());

  const format = chooseFormat(request.headers.get("accept"), url, formatsOf(route));
  const params = route.params ? validate(route.params, match.params, "parameter") : match.params;
  const query = route.query && parseQuery(route.query, withDeclaredNames(url.searchParams, route));
  const bodyText = route.body ? await text() : "";
  const rawBody = bodyText.trim() ? decodeValue(bodyText, bodyFormat(request), settings.MAX_NESTING) : undefined;
  const body = route.body && validate(route.body, rawBody === undefined ? undefined : toJson(rawBody), "body");

  return {
    ...services,
    ...{ request, url, params, query, body, rawBody, format, caller, table, bytes, text, readRoute },
    snapshot: () => (snapshot ??= snapshotAt(store, basisOf(url.searchParams))),
    runQuery: (given, execute, timeoutMs) =>
      queries.run({ query: given, signal: request.signal, timeoutMs }, (limits) =>
        execute({ ...limits, functions: textFunctionsOf(store) }),
      ),
    written: () => written,
    async write(build, { bodyDigest, ...options } = {}) {
      if (!isWrite(route.access)) throw new Error(`The route ${route.name} writes, but its access does not say so.`);
      if (!route.renderError) refuseTimeParameters(url);
      const origin = options.origin ?? { kind: "route", route: `${route.method} ${route.path}` };
      let builtAt = 0;
      const result = await store.write(
        async (draft) => {
          const value = await build(draft);
          builtAt = performance.now();
          return value;
        },
        {
          idempotency: await idempotencyOf(matched, async () => bodyDigest ?? bytes()),
          ...options,
          origin: { ...origin, ...authorOf(caller) },
        },
      );
      if (result.tx && !result.repeated) timings.commit((performance.now() - builtAt) / 1000);
      written = result.tx;
      return result;
    },
  };
}

function authorOf({ identity }: Caller): Author {
  return { ...(identity && { user: identity.user }), ...(identity?.name && { "user-name": identity.name }) };
}

/** Only XTDB's routes write at another time. If the others ignored the parameter, they would change the present. */
function refuseTimeParameters({ searchParams }: URL): void {
  const given = ["valid-time", "tx-time"].find((name) => searchParams.has(name));
  if (given === undefined) return;
  throw new ExplorerError(`This route changes the present, and takes no ${given}.`, {
    code: "invalid-parameter",
    hint: "POST /_xtdb/submit-tx writes at any valid time.",
  });
}

function withDeclaredNames(search: URLSearchParams, { parameterName }: Route): URLSearchParams {
  if (!parameterName) return search;
  return new URLSearchParams(Array.from(search, ([name, value]) => [parameterName(name), value]));
}

const MAX_KEY_LENGTH = 255;

async function idempotencyOf(
  { request, url, caller }: MatchedRequest,
  body: () => Promise<Buffer | string>,
): Promise<WriteOptions["idempotency"]> {
  const key = request.headers.get("idempotency-key");
  if (key === null) return undefined;
  if (key === "" || key.length > MAX_KEY_LENGTH) {
    throw new ExplorerError(`Idempotency-Key must have 1 to ${MAX_KEY_LENGTH} characters.`, { code: "invalid-header" });
  }
  const hash = (head: unknown[], tail: Uint8Array | string = ""): string =>
    createHash("sha256").update(JSON.stringify(head)).update(tail).digest("hex");
  // The user is part of the key, so that nobody can get another's stored response by guessing a key.
  return {
    key: hash([caller.identity?.user, key]),
    requestHash: hash([request.method, url.pathname, url.search], await body()),
  };
}
