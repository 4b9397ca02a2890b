import type { Term } from "sparqljs";
import { ExplorerError } from "../../../support/errors.ts";
import { type Edn, Keyword, kw, printEdn, Uuid } from "../../../edn/index.ts";
import { parseInstant } from "../../../support/dates.ts";

const XSD = "http://www.w3.org/2001/XMLSchema#";
const NUMERIC = /^(decimal|double|float|byte|short|int|long|unsigned\w+|\w*[iI]nteger)$/;

/** The parser needs a base for relative IRIs. `fromRdf` removes it again, so that `<name>` is the attribute `:name`. */
export const BASE_IRI = "relative://iri/";

export interface RdfTerm {
  readonly type: "uri" | "literal";
  readonly value: string;
  readonly datatype?: string;
}

export function unsupported(what: string): ExplorerError {
  return new ExplorerError(`SPARQL's ${what} is not supported.`, { code: "unsupported-sparql" });
}

/** An IRI is the keyword with the same text; a literal is a string unless its datatype says otherwise. */
export function fromRdf(term: Term): Edn {
  const { value } = term;
  if (term.termType === "NamedNode") return kw(value.startsWith(BASE_IRI) ? value.slice(BASE_IRI.length) : value);
  if (term.termType !== "Literal") throw unsupported(`${term.termType} term in this place`);
  const type = term.datatype.value.startsWith(XSD) ? term.datatype.value.slice(XSD.length) : "string";
  if (type === "boolean") return value === "true" || value === "1";
  const typed = NUMERIC.test(type) ? numberOf(value) : /^date(Time)?$/.test(type) ? parseInstant(value) : value;
  if (typed !== undefined) return typed;
  throw new ExplorerError(`${JSON.stringify(value)} is not a valid xsd:${type}.`, { code: "sparql-syntax" });
}

function numberOf(text: string): number | bigint | undefined {
  const number = text.trim() ? Number(text.replace("INF", "Infinity")) : NaN;
  if (Number.isNaN(number)) return undefined;
  return /^[+-]?\d+$/.test(text) && !Number.isSafeInteger(number) ? BigInt(text) : number;
}

export function toRdf(value: Edn): RdfTerm {
  const typed = (text: string, type: string): RdfTerm => ({ type: "literal", value: text, datatype: XSD + type });
  if (value instanceof Keyword) return { type: "uri", value: value.text };
  if (value instanceof Uuid) return { type: "uri", value: `urn:uuid:${value.text}` };
  if (value instanceof Date) return typed(value.toISOString(), "dateTime");
  if (typeof value === "boolean") return typed(String(value), "boolean");
  if (typeof value === "bigint" || Number.isSafeInteger(value))
    return typed(printEdn(value).replace("N", ""), "integer");
  if (typeof value === "number") return typed(String(value).replace("Infinity", "INF"), "double");
  return { type: "literal", value: typeof value === "string" ? value : printEdn(value) };
}
