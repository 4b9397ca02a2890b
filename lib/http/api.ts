import { type Json, toJson } from "../edn/index.ts";
import { didYouMean, ExplorerError } from "../support/errors.ts";
import type { Caller } from "./access/authenticator.ts";
import { authorize, isWrite } from "./access/authorize.ts";
import { addCorsHeaders, checkHost } from "./access/origins.ts";
import { isTableFormat } from "./formats/negotiate.ts";
import { tableResponse } from "./formats/tables.ts";
import { valueResponse } from "./formats/values.ts";
import { errorResponse, statusOf, toClientError } from "./problems.ts";
import { pathOf, Reply, type Route, type RouteContext, type RouteInput, type RouteSource } from "./route.ts";
import { type RouteMatch, RouteTable } from "./route-table.ts";
import type { Services } from "./services.ts";
import { contextOf, type MatchedRequest } from "./context.ts";

/** Answers a `Request` with a `Response`: finds its route, checks access, validates, and encodes the result. */
export class Api {
  /** The routes that exist whatever the database holds. */
  readonly fixed: RouteTable;
  private readonly services: Services;
  private readonly sources: readonly RouteSource[];
  private current: { table: RouteTable; generated: readonly (readonly Route[])[] } | undefined;

  constructor(services: Services, routes: readonly Route[], sources: readonly RouteSource[]) {
    this.services = services;
    this.fixed = new RouteTable(routes);
    this.sources = sources;
  }

  /** The fixed routes, and those generated from the present database. */
  async table(): Promise<RouteTable> {
    const { db } = await this.services.store.at();
    const generated = this.sources.map((source) => source(db, this.services));
    if (!this.current?.generated.every((routes, i) => routes === generated[i])) {
      this.current = { generated, table: new RouteTable(this.fixed.routes, generated.flat()) };
    }
    return this.current.table;
  }

  /** Never rejects: every failure is a response. */
  async handle(request: Request): Promise<Response> {
    const record = this.startTiming("http");
    const { response, route } = await this.respond(request, new URL(request.url));
    record(route, response.status);
    response.headers.append("vary", "Accept");
    if (!response.headers.has("cache-control")) response.headers.set("cache-control", "private, no-cache");
    addCorsHeaders(response, request, this.services.settings);
    if (request.method !== "HEAD") return response;
    await response.body?.cancel();
    return new Response(null, response);
  }

  /**
   * The JSON form of a route's answer, for callers in this process. Rejects with the route's error. It does not count
   * against the rate limit, because the request that it serves has been counted.
   */
  async answer(request: Request): Promise<Json> {
    const url = new URL(request.url);
    const table = await this.table();
    const matches = table.matches(url.pathname);
    const match = matches.find(({ route }) => route.method === request.method);
    const caller = await this.services.authenticator.callerOf(request.headers);
    if (!match) throw await this.noRouteError(request, url, matches, table, caller);
    return this.jsonOf({ request, url, match, table, caller });
  }

  private async jsonOf(matched: MatchedRequest): Promise<Json> {
    const record = this.startTiming("internal");
    const { route } = matched.match;
    try {
      const answer = await route.handle(await this.authorizedContext(matched));
      const body: unknown = answer instanceof Reply ? answer.body : answer;
      const json = answer instanceof Response ? ((await answer.json()) as Json) : toJson(body);
      record(route, route.status ?? 200);
      return json;
    } catch (thrown) {
      record(route, statusOf(thrown));
      throw thrown;
    }
  }

  /** The route is found by its name and not by its path, so no value of a parameter can lead to another one. */
  private async readRoute(outer: MatchedRequest, name: string, input: RouteInput = {}): Promise<Json> {
    const route = outer.table.named(name);
    if (isWrite(route.access)) throw new Error(`The route ${name} writes.`);
    const url = new URL(pathOf(route, input), outer.url);
    const body = input.body === undefined ? undefined : JSON.stringify(input.body);
    const request = new Request(url, { method: route.method, body, signal: outer.request.signal });
    const params = Object.fromEntries(Object.entries(input.params ?? {}).map(([key, value]) => [key, String(value)]));
    return this.jsonOf({ ...outer, request, url, match: { route, params } });
  }

  private startTiming(via: "http" | "internal"): (route: Route | undefined, status: number) => void {
    const start = performance.now();
    return (route, status) =>
      this.services.timings.request({ route: route?.name ?? "none", status, via }, (performance.now() - start) / 1000);
  }

  private async respond(request: Request, url: URL): Promise<{ response: Response; route?: Route }> {
    const { settings, authenticator, rateLimiter } = this.services;
    let matches: RouteMatch[] = [];
    let match: RouteMatch | undefined;
    try {
      checkHost(request.headers, settings);
      const table = await this.table();
      matches = table.matches(url.pathname);
      if (request.method === "OPTIONS") {
        return { response: new Response(null, { status: 204, headers: { allow: allowedMethods(matches) } }) };
      }
      match = matches.find(({ route }) => methodsOf(route).includes(request.method));
      const caller = await authenticator.callerOf(request.headers);
      if (!match?.route.unlimited) rateLimiter.count(caller, request.headers);
      if (!match) throw await this.noRouteError(request, url, matches, table, caller);
      const context = await this.authorizedContext({ request, url, match, table, caller });
      const response = encode(await match.route.handle(context), match.route, context);
      const tx = context.written();
      if (tx) response.headers.set("tx-id", String(tx.txId));
      return { response, route: match.route };
    } catch (thrown) {
      const error = toClientError(thrown, request, url, this.services);
      const response = errorResponse(error, request, (match ?? matches.at(0))?.route);
      if (error.kind === "wrong-method") response.headers.set("allow", allowedMethods(matches));
      return { response, route: match?.route };
    }
  }

  private authorizedContext(matched: MatchedRequest): Promise<RouteContext> {
    authorize(matched.match.route.access, matched.caller, matched.request.headers, this.services.settings);
    return contextOf(matched, this.services, (name, input) => this.readRoute(matched, name, input));
  }

  private async noRouteError(
    request: Request,
    url: URL,
    matches: RouteMatch[],
    table: RouteTable,
    caller: Caller,
  ): Promise<ExplorerError> {
    // A 404 or its hint would reveal which resources exist, so it needs read access too.
    authorize("read", caller, request.headers, this.services.settings);
    if (matches.length > 0) {
      const [{ route, params }] = matches;
      route.checkPath?.(params, (await this.services.store.at()).db, this.services);
      return new ExplorerError(`${url.pathname} takes ${allowedMethods(matches)}, not ${request.method}.`, {
        code: "wrong-method",
        kind: "wrong-method",
      });
    }
    const hint = didYouMean(url.pathname, new Set(table.routes.map(({ path }) => path)));
    return new ExplorerError(`No route has the path ${url.pathname}.`, {
      code: "unknown-route",
      kind: "not-found",
      hint,
    });
  }
}

/** A GET route also answers HEAD, unless it writes: HEAD must change nothing. */
function methodsOf({ method, access }: Route): string[] {
  return method === "GET" && !isWrite(access) ? ["GET", "HEAD"] : [method];
}

function allowedMethods(matches: readonly RouteMatch[]): string {
  return [...new Set(matches.flatMap(({ route }) => methodsOf(route)))].join(", ");
}

const BODILESS = [204, 304];

function encode(answer: unknown, route: Route, { format }: RouteContext): Response {
  if (answer instanceof Response) return answer;
  const sent: Reply = answer instanceof Reply ? answer : new Reply(answer, undefined, {});
  const init = { status: sent.status ?? route.status ?? 200, headers: sent.headers };
  if (BODILESS.includes(init.status)) return new Response(null, init);
  if (!isTableFormat(format)) return valueResponse(sent.body, format, init);
  if (!route.toTable) throw new Error(`The route ${route.name} offers ${format}, but gave no table.`);
  return tableResponse(route.toTable(sent.body), format, init);
}
