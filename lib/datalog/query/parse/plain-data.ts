import { DEFAULT_MAX_DEPTH, type Edn, isRecord, kw, List, mapOf, Sym, sym } from "../../../edn/index.ts";
import { nestingLimit } from "../../errors.ts";
import { writeText } from "../../input.ts";
import { regexValue } from "../builtins/regex.ts";

const SYMBOL = /^(?:[?$][^\s]*|[%_.*]|\.\.\.)$/;

/**
 * Converts a query or a rule set to EDN text. Data that holds a symbol or a list is parsed EDN already, and is printed
 * as it is. In plain JavaScript, strings stand for symbols and keywords:
 *
 *   { find: ["?e"], where: [["?e", "age", "?a"], [[">", "?a", 20]]] }
 *   {:find [?e], :where [[?e :age ?a] [(> ?a 20)]]}
 */
export function ednText(given: unknown, kind: "query" | "rules", maxDepth = DEFAULT_MAX_DEPTH): string {
  if (typeof given === "string") return given;
  if (holdsSymbol(given, maxDepth, maxDepth)) return writeText(given);
  return writeText(kind === "query" ? query(given) : each(given, rule));
}

function holdsSymbol(value: unknown, depthLeft: number, maxDepth: number): boolean {
  if (value instanceof Sym || value instanceof List) return true;
  if (!isArray(value) && !isRecord(value)) return false;
  if (depthLeft === 0) throw nestingLimit("The query", maxDepth);
  return Object.values(value).some((item) => holdsSymbol(item, depthLeft - 1, maxDepth));
}

type Convert = (value: unknown) => unknown;

const isArray = (value: unknown): value is unknown[] => Array.isArray(value);
const isName = (value: unknown): value is string => typeof value === "string" && !/^(?:[?$:]|_$|$)/.test(value);
const isQuoted = (value: unknown): value is ["quote", unknown] =>
  isArray(value) && value.length === 2 && value[0] === "quote";
const each = (value: unknown, convert: Convert): unknown => (isArray(value) ? value.map(convert) : term(value));
const call = (items: unknown[]): List => new List(items as Edn[]);

function term(value: unknown): unknown {
  if (isQuoted(value)) return value[1];
  if (isArray(value)) return value.map(term);
  if (value instanceof RegExp) return regexValue(value);
  if (value instanceof Set) return new Set(Array.from(value, term));
  if (isRecord(value)) {
    return mapOf(Object.entries(value).map(([key, item]) => [kw(key.replace(/^:/, "")), term(item) as Edn]));
  }
  if (typeof value !== "string") return value;
  if (SYMBOL.test(value)) return sym(value);
  return /^:\S+$/.test(value) ? kw(value.slice(1)) : value;
}

const name: Convert = (value) => (isName(value) ? sym(value) : term(value));

/** Converts an element of `:find` or `:order-by`, or a vector of such elements. */
function element(value: unknown): unknown {
  if (value === "asc" || value === "desc") return kw(value);
  if (!isArray(value)) return name(value);
  const isApplied = isName(value[0]) && value.slice(1).some((item) => typeof item === "string" && item.startsWith("?"));
  return isApplied ? call([name(value[0]), ...value.slice(1).map(term)]) : value.map(element);
}

/** Whether a clause's first item is a call. `["name", "Storm"]` is a lookup ref instead if no binding can follow it. */
function isCall(head: unknown[], rest: unknown[]): boolean {
  if (isQuoted(head) || typeof head[0] !== "string" || head[0].startsWith(":")) return false;
  const mayBeLookupRef = head.length === 2 && isName(head[0]) && !(term(head[1]) instanceof Sym);
  const isAttribute = typeof rest[0] === "string" && !SYMBOL.test(rest[0]);
  return !mayBeLookupRef || (rest.length <= 1 && !isAttribute);
}

function clause(value: unknown): unknown {
  if (!isArray(value)) return term(value);
  const source = typeof value[0] === "string" && value[0].startsWith("$") ? [sym(value[0])] : [];
  const [head, ...rest] = value.slice(source.length);
  if (isArray(head) && isCall(head, rest)) {
    const args = head.slice(1).map((arg, at) => (head[0] === "q" && at === 0 ? query(arg) : term(arg)));
    return [call([name(head[0]), ...args]), ...rest.map(term)];
  }
  if (!isName(head)) {
    return value.map((item, at) => (at === source.length + 1 && isName(item) ? kw(item) : term(item)));
  }
  const joins = head === "not-join" || head === "or-join";
  const nests = joins || head === "not" || head === "or" || head === "and";
  return call([...source, sym(head), ...rest.map((item, at) => (nests && !(joins && at === 0) ? clause : term)(item))]);
}

function rule(value: unknown): unknown {
  if (!isArray(value) || !isArray(value[0])) return term(value);
  // The vector form may hold all of its rules in one vector.
  if (isArray(value[0][0])) return value.map(rule);
  return [call(value[0].map(name)), ...value.slice(1).map(clause)];
}

const SECTION_ITEMS = new Map<string, Convert>([
  ["find", element],
  ["order-by", element],
  ["where", clause],
  ["rules", rule],
]);

function query(value: unknown): unknown {
  if (isRecord(value)) {
    const sections = Object.entries(value).map(([key, items]): [Edn, Edn] => {
      const section = key === "orderBy" ? "order-by" : key.replace(/^:/, "");
      return [kw(section), each(items, SECTION_ITEMS.get(section) ?? name) as Edn];
    });
    return mapOf(sections);
  }
  let convert = name;
  return each(value, (item) => {
    const opens = typeof item === "string" && item.startsWith(":") && item !== ":asc" && item !== ":desc";
    if (opens) convert = SECTION_ITEMS.get(item.slice(1)) ?? name;
    return convert(item);
  });
}
