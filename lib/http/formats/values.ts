import { type Edn, parseEdn, positionAt, printEdn, toJson } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";
import { markLargeDoubles, parseJson, quoteIntegers, scanJson } from "./json.ts";
import { contentTypeOf, type ValueFormat } from "./negotiate.ts";
import { batches, textStream } from "./streams.ts";
import { parseTransit, printTransit } from "./transit.ts";

export function encodeValue(value: unknown, format: ValueFormat): string {
  if (format === "edn") return printEdn(value);
  return markLargeDoubles(format === "json" ? JSON.stringify(toJson(value)) : printTransit(value));
}

/** Longer arrays are written in pieces, so that other requests get their turn. */
const MAX_UNSTREAMED_ITEMS = 5000;

export function valueResponse(value: unknown, format: ValueFormat, init: ResponseInit = {}): Response {
  const headers = new Headers(init.headers);
  if (!headers.has("content-type")) headers.set("content-type", contentTypeOf(format));
  // Transit's cache of keys runs through the whole text, so it cannot be written in pieces.
  const isLong = Array.isArray(value) && value.length > MAX_UNSTREAMED_ITEMS && format !== "transit";
  const body = isLong ? textStream(arrayPieces(value, format)) : encodeValue(value, format);
  return new Response(body, { status: init.status, headers });
}

async function* arrayPieces(items: readonly unknown[], format: ValueFormat): AsyncGenerator<string> {
  let lead = "[";
  for await (const batch of batches(items)) {
    yield lead + encodeValue(batch, format).slice(1, -1);
    lead = format === "json" ? "," : " ";
  }
  yield "]";
}

/** Reads a value. In every format, an integer beyond 2^53 becomes a bigint. */
export function decodeValue(text: string, format: ValueFormat, maxDepth: number): Edn {
  if (format === "edn") return parseEdn(text, { maxDepth });
  const integers = scanJson(text, maxDepth);
  try {
    return format === "json" ? parseJson(text, integers) : parseTransit(quoteIntegers(text, integers, "~n"));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const offset = /at position (\d+)/.exec(reason)?.[1];
    throw new ExplorerError(`The text is not valid ${format === "json" ? "JSON" : "Transit"}: ${reason}.`, {
      code: `${format}-syntax`,
      cause,
      ...(offset === undefined ? {} : positionAt(text, Number(offset))),
    });
  }
}
