import { type Edn, type EdnRecord, kw } from "../../../edn/index.ts";
import type { ExplorerError } from "../../../support/errors.ts";
import type { Namespaces } from "../namespaces.ts";
import { acceptedFormat, mediaTypeOf } from "../../../http/formats/negotiate.ts";
import { Encoder, XTDB_FORMATS } from "./encoder.ts";

/** XTDB's keys for the errors to which the engine gives other codes. */
const ERROR_KEYS = new Map([
  ["query-syntax", "query-spec-failed"],
  ["bad-order", "order-by-requires-find-element"],
  ["unbound-variable", "clause-unknown-var"],
]);

export function renderError(
  error: ExplorerError,
  status: number,
  request: Request,
  { names, isLegacy }: { names: Namespaces; isLegacy: boolean },
): Response {
  const plain = (text: string): Response =>
    new Response(text, { status, headers: { "content-type": "text/plain; charset=utf-8" } });
  if (error.code === "read-only") return plain("forbidden: read-only HTTP node");
  if (error.kind === "unauthorized") return plain("JWT Failed to validate");
  if (error.kind === "wrong-method") return new Response(null, { status });

  const encoder = new Encoder(names, isLegacy ? "edn" : acceptedFormat(request.headers.get("accept"), XTDB_FORMATS));
  if (error.kind === "not-found") return encoder.send(isLegacy ? null : { error: error.message }, { status });
  const { pathname } = new URL(request.url);
  const isBadJsonTransaction =
    status === 400 && pathname.endsWith("/submit-tx") && mediaTypeOf(request) === "application/json";
  const fields = {
    ...(isBadJsonTransaction ? { error: 'Malformed "application/json" request.' } : {}),
    ...errorFields(error, status, names),
  };
  // XTDB converts no JSON keys on the routes that return documents, not even the keys of an error.
  return encoder.send(/\/(entity|query)$/.test(pathname) ? fields : encoder.protocolMap(fields), { status });
}

function errorFields({ code, message, hint, data }: ExplorerError, status: number, names: Namespaces): EdnRecord {
  const field = (name: string): string => `${names.product}.error/${name}`;
  const described = { [field("message")]: hint ? `${message} ${hint}` : message };
  if (code === "node-out-of-sync") {
    const tx = (given: unknown): Edn =>
      Object.fromEntries(Object.entries(given as EdnRecord).map(([key, value]) => [`${names.tx}/${key}`, value]));
    return {
      [field("error-type")]: kw(code),
      ...described,
      requested: tx(data?.requested),
      available: tx(data?.available),
    };
  }
  const type = status < 500 ? "illegal-argument" : status === 503 ? "unavailable" : "internal";
  return { [field("error-type")]: kw(type), [field("error-key")]: kw(ERROR_KEYS.get(code) ?? code), ...described };
}
