import { parseEdn, parseForm, Sym } from "../../lib/edn/index.ts";
import { inputsOf } from "../_components/query-editor/datalog-text/forms.ts";
import { isoInstant } from "../_lib/times.ts";
import type { Moment } from "../_lib/urls.ts";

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

export function draftOf({ query, args = "[]" }: QueryRequest): QueryInput {
  let texts: string[] = [];
  try {
    texts = parseForm(args).children.map(({ start, end }) => args.slice(start, end));
  } catch {
    // Malformed arguments leave the fields empty. Running the query reports the error.
  }
  return { query, inputs: new Map(inputsOf(query).map((name, at) => [name, texts.at(at) ?? ""])) };
}

export function questionOf({ query, inputs }: QueryInput): QueryRequest {
  const values = inputsOf(query).map((name) => asEdn(inputs.get(name)?.trim() ?? ""));
  // A comment at the end of one value must not swallow the next.
  return values.length === 0
    ? { query }
    : { query, args: `[${values.map((text) => (text.includes(";") ? `${text}\n` : text)).join(" ")}]` };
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

export function asCurl(question: QueryRequest, url: string): string {
  return `curl ${shellWord(url)} \\\n  -H 'Content-Type: application/json' \\\n  -d ${shellWord(JSON.stringify(question))}\n`;
}

export function asTypeScript(question: QueryRequest, origin: string, moment: Moment): string {
  const date = (text: string | undefined): string | undefined =>
    text && `new Date(${JSON.stringify(isoInstant(text) ?? text)})`;
  const options = Object.entries({
    url: JSON.stringify(origin),
    txId: moment["tx-id"] && String(Number(moment["tx-id"])),
    txTime: date(moment["tx-time"]),
    validTime: date(moment["valid-time"]),
  }).flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
  const inputs = [...draftOf(question).inputs.values()].map((text) => `parseEdn(${template(text)})`);
  return `import { createClient${inputs.length > 0 ? ", parseEdn" : ""} } from "hero-explorer/client";

const client = createClient({ ${options.join(", ")} });
const result = await client.q(
${[template(question.query), ...inputs].map((argument) => `  ${argument},\n`).join("")});
`;
}
