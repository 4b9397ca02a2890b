import Negotiator from "negotiator";
import { ExplorerError } from "../../support/errors.ts";

export const VALUE_FORMATS = ["json", "edn", "transit"] as const;
export const TABLE_FORMATS = ["csv", "tsv", "jsonl", "xlsx"] as const;

export type ValueFormat = (typeof VALUE_FORMATS)[number];
export type TableFormat = (typeof TABLE_FORMATS)[number];
export type Format = ValueFormat | TableFormat;

/** The media types that each format is accepted under. Responses use the first. */
export const MEDIA_TYPES: Readonly<Record<Format, readonly string[]>> = {
  json: ["application/json"],
  edn: ["application/edn"],
  transit: ["application/transit+json"],
  csv: ["text/csv"],
  tsv: ["text/tab-separated-values", "text/tsv"],
  jsonl: ["application/x-ndjson", "application/jsonl"],
  xlsx: ["application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"],
};

export const contentTypeOf = (format: Format): string =>
  MEDIA_TYPES[format][0] + (format === "xlsx" ? "" : "; charset=utf-8");

export function isTableFormat(format: Format): format is TableFormat {
  return (TABLE_FORMATS as readonly Format[]).includes(format);
}

/** The offered format that `Accept` prefers, or else the first. */
export function acceptedFormat<F extends Format>(accept: string | null, offered: readonly F[]): F {
  if (accept === null || accept === "*/*") return offered[0];
  // Parameters such as a charset would make the match fail.
  const bare = accept.replace(/;\s*(?!q=)[\w-]+=[^;,]*/g, "");
  const best = new Negotiator({ headers: { accept: bare } }).mediaType(offered.flatMap((name) => MEDIA_TYPES[name]));
  return offered.find((format) => best !== undefined && MEDIA_TYPES[format].includes(best)) ?? offered[0];
}

/** A link cannot set `Accept`, so on a route that offers tables the parameter `format` overrides it. */
export function chooseFormat(accept: string | null, url: URL, offered: readonly Format[]): Format {
  const named = offered.some(isTableFormat) ? url.searchParams.get("format") : null;
  if (named === null) return acceptedFormat(accept, offered);
  const format = offered.find((candidate) => candidate === named);
  if (format) return format;
  throw new ExplorerError(`The parameter format must be one of ${offered.join(", ")}.`, {
    code: "invalid-parameter",
    hint: "To filter by a field named format, write where.format.",
  });
}

export function mediaTypeOf(request: Request): string {
  return (request.headers.get("content-type") ?? "").split(";")[0].trim().toLowerCase();
}

/** The types that curl and fetch send when the caller sets none. Such a body is read as JSON. */
const UNSPECIFIED_TYPES = ["", "application/x-www-form-urlencoded", "text/plain"];

export function bodyFormat(request: Request): ValueFormat {
  const type = mediaTypeOf(request);
  const format = VALUE_FORMATS.find((candidate) => MEDIA_TYPES[candidate].includes(type));
  if (format) return format;
  if (UNSPECIFIED_TYPES.includes(type) || type.endsWith("+json")) return "json";
  throw new ExplorerError(`This route cannot read a body of type ${type}.`, {
    code: "unsupported-media-type",
    kind: "unsupported",
    hint: "Send application/json, application/edn or application/transit+json.",
  });
}
