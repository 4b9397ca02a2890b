// In DataScript's JavaScript API an attribute is a string, and in the engine a keyword with the same text. A colon is
// part of the name, so ":hero/name" and "hero/name" differ. A name that the engine reserves gets a quotation mark:
//
//   "name"   ":hero/name"   "db/ident"    "'db/ident"
//   name     :hero/name     'db/ident     ''db/ident

import { show } from "../datalog/host.ts";
import { DatalogError } from "../datalog/index.ts";
import { Keyword, kw } from "../edn/index.ts";

/** The key for an entity's id in a map. */
export const ID_KEY = ":db/id";

const RESERVED = /^'*(?:db[./]|xt\/id$)/;

/** An attribute's name. A keyword, as in a query or in data from ClojureScript, stands for its text with the colon. */
export function nameOf(form: unknown): string {
  if (typeof form === "string" || form instanceof Keyword) return String(form);
  const hint = 'An attribute is a string, such as "name".';
  throw new DatalogError(`${show(form)} is not an attribute.`, { code: "bad-attribute", hint, form });
}

export const toEngineName = (name: string): string => (RESERVED.test(name) ? `'${name}` : name);

export const fromEngineName = (text: string): string => (text[0] === "'" && RESERVED.test(text) ? text.slice(1) : text);

export const keywordOf = (form: unknown): Keyword => kw(toEngineName(nameOf(form)));
