import { type Edn, parseEdn, printEdn, toJson } from "../edn/index.ts";
import { ApiError, NetworkError, TimeoutError } from "./errors.ts";

/**
 * Where the server is, how to call it, and the point in time that reads see.
 * @example const options: ClientOptions = { url: "http://127.0.0.1:3000", timeoutMs: 5000 };
 */
export interface ClientOptions {
  /** Such as `http://127.0.0.1:3000`. */
  readonly url: string | URL;
  /** A bearer token, or a function that gives the current one. */
  readonly token?: string | (() => string | Promise<string>);
  /** The time limit of each request, including reading its response. The default is 30,000. */
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  readonly fetch?: typeof fetch;
  /** Reads see the database as it was known after this transaction. */
  readonly txId?: number;
  /** Reads see the database as it was known at this time. */
  readonly txTime?: Date;
  /** Reads see what was true at this time. */
  readonly validTime?: Date;
}

export interface WriteOptions {
  /** A retry with the same key is applied once. */
  readonly idempotencyKey?: string;
}

type Parameter = string | number | boolean | Date | undefined;
export type QueryParameters = Readonly<Record<string, Parameter | readonly Parameter[]>>;

export interface RequestOptions extends WriteOptions {
  readonly method?: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  readonly parameters?: QueryParameters;
  readonly body?: unknown;
  readonly ifMatch?: string;
  /** EDN keeps keywords, sets and instants, which JSON turns into strings and arrays. */
  readonly format?: "json" | "edn";
}

export interface LinkedPage<T> {
  readonly items: T[];
  readonly next: string | null;
}

const DEFAULT_TIMEOUT_MS = 30_000;
/** A pulled entity may nest as deep as the server's limit, inside rows inside a result. */
const MAX_RESPONSE_DEPTH = 1000;

/** Sends requests, and turns each kind of failure into its error. */
export class Connection {
  readonly options: ClientOptions;

  constructor(options: ClientOptions) {
    this.options = options;
  }

  /** Sends a read, adding the client's `txId`, `txTime` and `validTime`. */
  async read<T>(path: string, call: RequestOptions = {}): Promise<T> {
    return (await this.readWithHeaders<T>(path, call)).body;
  }

  readWithHeaders<T>(path: string, call: RequestOptions = {}): Promise<{ body: T; headers: Headers }> {
    const { txId, txTime, validTime } = this.options;
    const parameters = { "tx-id": txId, "tx-time": txTime, "valid-time": validTime, ...call.parameters };
    return this.send<T>(path, { ...call, parameters });
  }

  async send<T>(path: string, call: RequestOptions = {}): Promise<{ body: T; headers: Headers }> {
    const { timeoutMs = DEFAULT_TIMEOUT_MS, signal, fetch: send = fetch } = this.options;
    const { method = "GET", format = "json", body } = call;
    const url = this.urlOf(path, call.parameters ?? {});
    const headers = await this.headersOf(call);
    const encoded = body === undefined ? undefined : format === "edn" ? printEdn(body) : JSON.stringify(toJson(body));
    const timeout = AbortSignal.timeout(timeoutMs);
    let response: Response;
    let text: string;
    try {
      response = await send(url, {
        method,
        headers,
        body: encoded,
        signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      });
      text = await response.text();
    } catch (cause) {
      if (signal?.aborted) throw cause;
      if (timeout.aborted) throw new TimeoutError(`${method} ${url.pathname} took over ${timeoutMs} ms.`, { cause });
      throw new NetworkError(`${method} ${url.pathname} got no answer from ${url.origin}.`, { cause });
    }
    if (!response.ok) throw new ApiError(response, text);
    return { body: decode(response, text, format) as T, headers: response.headers };
  }

  /** The items of a page and of those after it. */
  async *follow<T>(first: LinkedPage<T>): AsyncGenerator<T> {
    let page = first;
    yield* page.items;
    while (page.next !== null) {
      page = (await this.send<LinkedPage<T>>(page.next)).body;
      yield* page.items;
    }
  }

  async allItems<T>(first: LinkedPage<T>): Promise<T[]> {
    const items: T[] = [];
    for await (const item of this.follow(first)) items.push(item);
    return items;
  }

  private urlOf(path: string, parameters: QueryParameters): URL {
    const url = new URL(String(this.options.url).replace(/\/$/, "") + path);
    for (const [name, values] of Object.entries(parameters)) {
      for (const value of [values].flat()) {
        if (value !== undefined)
          url.searchParams.append(name, value instanceof Date ? value.toISOString() : String(value));
      }
    }
    return url;
  }

  private async headersOf({ format = "json", body, ifMatch, idempotencyKey }: RequestOptions): Promise<Headers> {
    const { token } = this.options;
    const headers = new Headers({ accept: `application/${format}` });
    if (body !== undefined) headers.set("content-type", `application/${format}`);
    if (token !== undefined)
      headers.set("authorization", `Bearer ${typeof token === "string" ? token : await token()}`);
    if (ifMatch !== undefined) headers.set("if-match", ifMatch);
    if (idempotencyKey !== undefined) headers.set("idempotency-key", idempotencyKey);
    return headers;
  }
}

function decode(response: Response, text: string, format: "json" | "edn"): Edn {
  if (response.status === 204) return null;
  try {
    return format === "edn" ? parseEdn(text, { maxDepth: MAX_RESPONSE_DEPTH }) : (JSON.parse(text) as Edn);
  } catch (cause) {
    throw new NetworkError(`The answer from ${response.url} is not ${format.toUpperCase()}.`, { cause });
  }
}
