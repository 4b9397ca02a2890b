import { parseEdn, parseForm, Sym } from "../../lib/edn/index.ts";
import { inputsOf } from "../_components/query-editor/datalog-text/forms.ts";
import { isoInstant } from "../_lib/times.ts";
import type { TimeParams } from "../_lib/urls.ts";

/** A query and the EDN vector of its inputs: what the address holds, and what `/query/q` takes. */
export interface QueryRequest {
  readonly query: string;
  readonly args?: string;
}

/** A query as it is being edited, with the text of each input's field. */
export interface QueryInput {
  readonly query: string;
  readonly inputs: ReadonlyMap<string, string>;
}

export function inputOf({ query, args = "[]" }: QueryRequest): QueryInput {
  let texts: string[] = [];
  try {
    texts = parseForm(args).children.map(({ start, end }) => args.slice(start, end));
  } catch {
    // Malformed arguments leave the fields empty. Running the query reports the error.
  }
  return { query, inputs: new Map(inputsOf(query).map((name, at) => [name, texts.at(at) ?? ""])) };
}

export function requestOf({ query, inputs }: QueryInput): QueryRequest {
  const values = inputsOf(query).map((name) => asEdn(inputs.get(name)?.trim() ?? ""));
  // A comment at the end of one value must not swallow the next.
  return values.length === 0
    ? { query }
    : { query, args: `[${values.map((text) => (text.includes(";") ? `${text}\n` : text)).join(" ")}]` };
}

/** The inputs as a saved query's defaults. A blank field gives none, so its parameter is required. */
export function defaultsOf({ query, inputs }: QueryInput): string | undefined {
  const filled = inputsOf(query).map((name) => [name, inputs.get(name)?.trim() || "nil"] as const);
  return requestOf({ query, inputs: new Map(filled) }).args;
}

/** Plain words are taken as a string, so that `Iron Man` needs no quotes. */
function asEdn(text: string): string {
  if (/^[[({"#:]/.test(text)) return text;
  try {
    return parseEdn(text) instanceof Sym ? JSON.stringify(text) : text;
  } catch {
    return JSON.stringify(text);
  }
}

const shellWord = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;
const template = (text: string): string => `\`${text.replace(/[\\`]|\$\{/g, "\\$&")}\``;

export function asCurl(request: QueryRequest, url: string): string {
  return `curl ${shellWord(url)} \\\n  -H 'Content-Type: application/json' \\\n  -d ${shellWord(JSON.stringify(request))}\n`;
}

export function asTypeScript(request: QueryRequest, origin: string, time: TimeParams): string {
  const date = (text: string | undefined): string | undefined =>
    text && `new Date(${JSON.stringify(isoInstant(text) ?? text)})`;
  const options = Object.entries({
    url: JSON.stringify(origin),
    txId: time["tx-id"] && String(Number(time["tx-id"])),
    txTime: date(time["tx-time"]),
    validTime: date(time["valid-time"]),
  }).flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
  const inputs = [...inputOf(request).inputs.values()].map((text) => `parseEdn(${template(text)})`);
  return `import { createClient${inputs.length > 0 ? ", parseEdn" : ""} } from "hero-explorer/client";

const client = createClient({ ${options.join(", ")} });
const result = await client.q(
${[template(request.query), ...inputs].map((argument) => `  ${argument},\n`).join("")});
`;
}
