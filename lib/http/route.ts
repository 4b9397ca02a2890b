import type { z } from "zod";
import type { Db } from "../datalog/index.ts";
import type { Edn, Json, Keyword, Uuid } from "../edn/index.ts";
import type { ExplorerError } from "../support/errors.ts";
import type { Format } from "./formats/negotiate.ts";
import type { ExportTable } from "./formats/tables.ts";
import type { HostQueryOptions } from "../datalog/host.ts";
import type { Draft, Snapshot, TxRef, WriteOptions, WriteResult } from "../store/types.ts";
import type { Caller } from "./access/authenticator.ts";
import type { Access } from "./access/authorize.ts";
import type { QueryLimits } from "./query-queue.ts";
import type { Services } from "./services.ts";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** The values that encode to the JSON type `T`. Where a schema says string, a handler may return a keyword or a date. */
export type Encodable<T> = unknown extends T
  ? unknown
  : T extends string
    ? T | Keyword | Date | Uuid
    : T extends readonly (infer Item)[]
      ? readonly Encodable<Item>[] | ReadonlySet<Encodable<Item>>
      : T extends object
        ? | { readonly [Key in keyof T]: Encodable<T[Key]> }
          | (string extends keyof T ? ReadonlyMap<string, unknown> : never)
        : T;

/** A body with a status or headers of its own. It is encoded as the client asked. */
export class Reply<Body = unknown> {
  readonly body: Body;
  readonly status: number | undefined;
  readonly headers: Readonly<Record<string, string>>;

  constructor(body: Body, status: number | undefined, headers: Readonly<Record<string, string>>) {
    this.body = body;
    this.status = status;
    this.headers = headers;
  }
}

export function reply<Body>(
  body: Body,
  { status, headers = {} }: { status?: number; headers?: Readonly<Record<string, string>> },
): Reply<Body> {
  return new Reply(body, status, headers);
}

/** The parts of a request to a route. Pages call routes with one, and a route's example is one. */
export interface RouteInput {
  readonly params?: Readonly<Record<string, string | number>>;
  readonly query?: Readonly<Record<string, QueryValue | readonly QueryValue[] | undefined>>;
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent as JSON; for a route with `consumes`, text in the first of those types. */
  readonly body?: unknown;
}

type QueryValue = string | number | boolean;

/** One request, as a handler sees it. Its functions may be destructured. */
export interface RouteContext<Params = unknown, Query = unknown, Body = unknown> extends Services {
  readonly request: Request;
  readonly url: URL;
  readonly params: Params;
  readonly query: Query;
  /** The JSON form of the body, checked. */
  readonly body: Body;
  /** The body as it was sent, with its keywords, sets and instants. */
  readonly rawBody: Edn | undefined;
  /** The format that the answer will be sent in. */
  readonly format: Format;
  /** Who sent the request, and their role. */
  readonly caller: Caller;
  /** The routes that exist whatever the database holds, and all the routes that exist now. */
  readonly table: { readonly fixedRoutes: readonly Route[]; readonly routes: readonly Route[] };
  /** The store at the request's `tx-id`, `tx-time` and `valid-time`. Always the same within a request. */
  readonly snapshot: () => Promise<Snapshot>;
  /**
   * `store.write`, with this route and its caller as the origin, and the request's `Idempotency-Key`. A route that has
   * streamed its body gives a `bodyDigest`, by which a retry is known to be the same request.
   */
  readonly write: <T>(
    build: (draft: Draft) => T | Promise<T>,
    options?: Partial<WriteOptions> & { readonly bodyDigest?: string },
  ) => Promise<WriteResult<T>>;
  /** Runs a user's query in the query queue, under the limits and with text search. It stops if the client leaves. */
  readonly runQuery: <T>(
    query: Edn,
    execute: (options: QueryLimits & Pick<HostQueryOptions, "functions">) => Promise<T>,
    timeoutMs?: number,
  ) => Promise<T>;
  /** The body of a route with `consumes`, within `MAX_BODY_MB`. */
  readonly bytes: () => Promise<Buffer>;
  readonly text: () => Promise<string>;
  /** The JSON answer of another route, by its name, for the same caller. It refuses a route that writes. */
  readonly readRoute: (name: string, input?: Omit<RouteInput, "headers">) => Promise<Json>;
  /** The transaction that `write` logged, if any. */
  readonly written: () => TxRef | null;
}

type HandlerResult<T> = Encodable<T> | Reply<Encodable<T>> | Response;

export interface RouteDefinition<Name extends string, Params, Query, Body, Result> {
  /** Unique in the table, and the operation's id in OpenAPI. */
  readonly name: Name;
  readonly method: Method;
  /** With `{name}` for a whole segment. A literal segment wins over a parameter. */
  readonly path: string;
  readonly tag: string;
  readonly summary: string;
  readonly description?: string;
  readonly access: Access;
  /** Exempts the route from `RATE_LIMIT`, so that monitoring works while callers are being refused. */
  readonly unlimited?: boolean;
  readonly params?: z.ZodType<Params>;
  /** The query parameters, each given as text. An array takes a repeated one. Undeclared ones stay in `url.searchParams`. */
  readonly query?: z.ZodType<Query>;
  /** Maps another spelling of a parameter, such as `txId`, to its name in `query`. */
  readonly parameterName?: (given: string) => string;
  /** Request headers that the handler reads, each with its description for OpenAPI. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Checks the JSON form of a JSON, EDN or Transit body. */
  readonly body?: z.ZodType<Body>;
  /** Instead of `body`: the media types that the handler reads for itself. */
  readonly consumes?: readonly string[];
  /** With `consumes`: the shape and an example of the body as JSON, for OpenAPI. */
  readonly jsonBody?: { readonly schema: z.ZodType; readonly example: unknown };
  /** The JSON form of the answer. */
  readonly response: z.ZodType<Result>;
  /** 200 unless given. */
  readonly status?: number;
  /** The other statuses of success, each with the case in which the handler answers it, for OpenAPI. */
  readonly otherStatuses?: Readonly<Record<number, string>>;
  /** The formats on offer, the default first. JSON, EDN and Transit unless given; `toTable` adds the tabular ones. */
  readonly formats?: readonly Format[];
  /** The media types of a handler that builds its own `Response`, for OpenAPI. */
  readonly produces?: readonly string[];
  /** OpenAPI adds `tx-id`, `tx-time` and `valid-time` to each `read` route, unless this is set. */
  readonly timeless?: boolean;
  /** A request that succeeds on the bundled data. Swagger UI offers it under "Try it out", and a test sends it. */
  readonly example?: RouteInput;
  handle(
    context: RouteContext<Params, Query, Body>,
  ): HandlerResult<NoInfer<Result>> | Promise<HandlerResult<NoInfer<Result>>>;
  /** Throws a 404 if the path names nothing. It runs before a wrong method is answered with 405. */
  checkPath?(params: Readonly<Record<string, string>>, db: Db, services: Services): void;
  /** Lets the answer be had as CSV, TSV or JSON Lines. */
  toTable?(result: Encodable<NoInfer<Result>>): ExportTable;
  /** For a protocol with errors of its own shape; the others are RFC 9457 problems. */
  renderError?(error: ExplorerError, status: number, request: Request): Response;
}

/** A route as the table holds it. Only the types of its name and its result are kept, for pages that call it. */
export interface Route<Name extends string = string, Result = unknown> extends Omit<
  RouteDefinition<Name, unknown, unknown, unknown, unknown>,
  "response"
> {
  readonly response: z.ZodType<Result>;
}

/** Generates routes from what a database holds. It must return the same array for as long as they are unchanged. */
export type RouteSource = (db: Db, services: Services) => readonly Route[];

/**
 * Declares a route, and infers its handler's types from its schemas.
 * @example
 * defineRoute({
 *   name: "hello", method: "GET", path: "/basic/hello", tag: "Basic", summary: "Say hello", access: "public",
 *   query: z.object({ name: z.string() }),
 *   response: z.string(),
 *   handle: ({ query }) => `Hello, ${query.name}!`,
 * });
 */
export function defineRoute<const Name extends string, Params, Query, Body, Result>(
  definition: RouteDefinition<Name, Params, Query, Body, Result>,
): Route<Name, Result> {
  return definition;
}

export function pathOf(route: Pick<Route, "path">, { params = {}, query = {} }: RouteInput = {}): string {
  const path = route.path.replace(/\{([^}]+)\}/g, (_, name: string) => encodeURIComponent(params[name] ?? ""));
  const search = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) search.append(name, String(value));
  }
  return search.size ? `${path}?${search.toString()}` : path;
}
