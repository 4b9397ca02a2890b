import type { Edn } from "../../../edn/index.ts";
import { type RdfTerm, toRdf } from "./terms.ts";

/** Nil stands for a variable that a solution leaves unbound. */
export interface Solutions {
  readonly variables: readonly string[];
  readonly rows: readonly (readonly Edn[])[];
}

export function solutionsAsJson({ variables, rows }: Solutions): string {
  const bindings = rows.map((row) => Object.fromEntries(bound(variables, row)));
  return JSON.stringify({ head: { vars: variables }, results: { bindings } });
}

export function solutionsAsXml({ variables, rows }: Solutions): string {
  const head = variables.map((name) => `<variable name="${escape(name)}"/>`).join("");
  const binding = ([name, { type, value, datatype }]: [string, RdfTerm]): string => {
    const attribute = datatype ? ` datatype="${datatype}"` : "";
    return `<binding name="${escape(name)}"><${type}${attribute}>${escape(value)}</${type}></binding>`;
  };
  const results = rows.map((row) => `<result>${bound(variables, row).map(binding).join("")}</result>`).join("");
  const root = `<sparql xmlns="http://www.w3.org/2005/sparql-results#">`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}<head>${head}</head><results>${results}</results></sparql>\n`;
}

function bound(variables: readonly string[], row: readonly Edn[]): [string, RdfTerm][] {
  return variables.flatMap((name, column) => (row[column] === null ? [] : [[name, toRdf(row[column])]]));
}

/** XML has no way to write most control characters. */
function escape(text: string): string {
  return text
    .replace(/[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD")
    .replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
