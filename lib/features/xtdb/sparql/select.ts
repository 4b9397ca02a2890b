import sparqljs, { type SelectQuery } from "sparqljs";
import type { Constant, Query, Variable } from "../../../datalog/query/front-end.ts";
import { canonicalEdn, type Edn } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { type Scope, Translator } from "./patterns.ts";
import type { Solutions } from "./results.ts";
import { BASE_IRI, unsupported } from "./terms.ts";

const MAX_LENGTH = 100_000;

interface Select {
  readonly query: Query;
  /** Turns the Datalog query's rows into the SELECT's. */
  readonly solutions: (rows: readonly (readonly Edn[])[]) => Solutions;
}

/** Translates a SPARQL SELECT to a Datalog query over `$`. */
export function translateSelect(text: string): Select {
  const select = parse(text);
  const place = { text, start: 0, end: text.length };
  const translator = new Translator(place);
  const scope: Scope = { bindings: new Map(), clauses: [], depth: 0 };
  translator.group(select.where ?? [], scope);
  if (select.values) translator.values(select.values, scope);

  const variables = select.variables.flatMap((item) => {
    if ("termType" in item) return item.termType === "Variable" ? [item.value] : visibleNames(scope);
    translator.bind(item.variable.value, translator.evaluate(item.expression, scope), true, scope);
    return [item.variable.value];
  });
  const constant = (value: Edn): Constant => ({ kind: "constant", value, place });
  const unbound = translator.evaluate({ type: "operation", operator: "coalesce", args: [] }, scope);
  const shown = variables.map((name): Variable => scope.bindings.get(name)?.variable ?? unbound);
  const order = select.order ?? [];
  const sortKeys = order.map(({ expression }) => translator.evaluate(expression, scope));

  // With ORDER BY, rows that differ only in a sort key are duplicates to DISTINCT. So they are merged, and then paged,
  // here.
  const { distinct = false, limit, offset = 0 } = select;
  const mergesLater = distinct && order.length > 0;
  const query: Query = {
    find: [...shown, ...sortKeys, unbound],
    shape: "relation",
    with: distinct ? [] : [...scope.bindings.values()].map(({ variable }) => variable),
    inputs: [{ kind: "source", name: "$", place }],
    where: scope.clauses,
    rules: translator.rules,
    orderBy: order.map(({ descending = false }, index) => ({ column: shown.length + index, descending })),
    limit: mergesLater || limit === undefined ? undefined : constant(limit),
    offset: mergesLater ? undefined : constant(offset),
    literalIds: true,
    bindsNil: true,
    place,
  };
  const solutions = (found: readonly (readonly Edn[])[]): Solutions => {
    const rows = found.map((row) => row.slice(0, shown.length));
    if (!mergesLater) return { variables, rows };
    const merged = [...new Map(rows.map((row) => [canonicalEdn(row), row])).values()];
    return { variables, rows: merged.slice(offset, offset + (limit ?? Infinity)) };
  };
  return { query, solutions };
}

function visibleNames(scope: Scope): string[] {
  return [...scope.bindings.keys()].filter((name) => !name.startsWith(" "));
}

function parse(text: string): SelectQuery {
  if (text.length > MAX_LENGTH) throw unsupported(`query of more than ${MAX_LENGTH} characters`);
  let parsed;
  try {
    parsed = new sparqljs.Parser({ baseIRI: BASE_IRI }).parse(text);
  } catch (cause) {
    const problem = cause instanceof Error ? cause.message : String(cause);
    throw new ExplorerError(`The SPARQL query cannot be read. ${problem}`, { code: "sparql-syntax", cause });
  }
  if (parsed.type === "update") throw unsupported("Update");
  if (!parsed.queryType) throw new ExplorerError("The SPARQL text holds no query.", { code: "no-query" });
  if (parsed.queryType !== "SELECT") throw unsupported(parsed.queryType);
  if (parsed.group ?? parsed.having) throw unsupported("GROUP BY");
  if (parsed.from) throw unsupported("FROM");
  return parsed;
}
