import { Db } from "../db.ts";
import { DatalogError } from "../errors.ts";
import { IDENT } from "../schema/schema.ts";
import { prepareQuery } from "./check/prepare.ts";
import type { Program } from "./check/program.ts";
import { checkInputCount } from "./execute.ts";
import { fromJsonInputs } from "./json-inputs.ts";
import { regexValue } from "./builtins/regex.ts";
import { SyntaxNode } from "./parse/syntax-node.ts";
import { ednText } from "./parse/plain-data.ts";
import { parseQuery, parseRuleSet } from "./parse/query.ts";
import { FunctionResolver } from "./parse/function-resolver.ts";
import { joinAttributeEntities } from "./rewrite/attribute-entities.ts";
import type { Rewrite } from "./rewrite/clauses.ts";
import { TextCache } from "./text-cache.ts";
import type { Query } from "./tree.ts";
import type { HostQueryOptions } from "./types.ts";

export interface CompileOptions extends HostQueryOptions {
  /** Changes the parsed query, for a dialect that differs only a little. It replaces `joinAttributeEntities`. */
  readonly rewrite?: Rewrite;
}

interface Parsed {
  readonly query: Query;
  readonly resolver: FunctionResolver;
  /** The position of `%` among the inputs, or -1. */
  readonly rulesAt: number;
  /** The latest checked form of the query. */
  checked?: Checked;
}

interface Checked {
  readonly program: Program;
  readonly rewrite: Rewrite;
  /** The sources that were rewritten for, as `rewrittenSources` gives them. */
  readonly sources: string;
  /** What was given for `%`. Rules may call other functions than the query does. */
  readonly rules?: { readonly text: string; readonly resolver: FunctionResolver };
}

/**
 * Parsed queries by their text; it holds no data or results. Its size is in characters, each about 200 bytes of tree.
 */
const parsedQueries = new TextCache<Parsed>(500, 100_000);

function parse(text: string, options: CompileOptions): Parsed {
  const known = parsedQueries.get(text);
  if (known?.resolver.resolvesSameAs(options)) return known;
  const resolver = new FunctionResolver(options);
  const query = parseQuery(SyntaxNode.read(text, options.maxDepth), resolver);
  const parsed = { query, resolver, rulesAt: query.inputs.findIndex((input) => input.kind === "rules") };
  parsedQueries.set(text, parsed);
  return parsed;
}

function check(parsed: Parsed, rules: string | undefined, sources: string, options: CompileOptions): Program {
  const { query, checked } = parsed;
  const { rewrite = joinAttributeEntities } = options;
  if (checked?.rewrite === rewrite && checked.sources === sources && checked.rules?.text === rules) {
    if (checked.rules?.resolver.resolvesSameAs(options) ?? true) return checked.program;
  }
  const resolver = new FunctionResolver(options);
  const added = rules === undefined ? [] : parseRuleSet(SyntaxNode.read(rules, options.maxDepth), resolver);
  const whole = { ...query, rules: [...query.rules, ...added] };
  const program = prepareQuery(sources || options.rewrite ? rewrite(whole, new Set(sources.split(" "))) : whole);
  parsed.checked = { program, rewrite, sources, rules: rules === undefined ? undefined : { text: rules, resolver } };
  return program;
}

/** The names of the sources that are databases, with spaces between. By default only those that have idents count. */
function rewrittenSources({ inputs }: Query, given: readonly unknown[], { rewrite }: CompileOptions): string {
  let names = "";
  inputs.forEach((input, at) => {
    const db = given[at];
    if (input.kind !== "source" || !(db instanceof Db) || !(rewrite ?? db.index(IDENT))) return;
    names = names ? `${names} ${input.name}` : input.name;
  });
  return names;
}

/** Catches common mistakes in untyped JavaScript: swapped arguments, or calling `query` as if it were `q`. */
function checkArguments(query: unknown, inputs: unknown): void {
  if (query instanceof Db) {
    const hint = "The query comes first: q(query, db).";
    throw new DatalogError("Expected a query, but found a database.", { code: "query-syntax", hint });
  }
  if (!Array.isArray(inputs)) {
    const hint = "Write query(text, [db]); only q takes them one by one.";
    throw new DatalogError("The inputs must be an array.", { code: "input-count", hint });
  }
}

/** Parses and checks a query, or takes it from the cache, and matches the caller's inputs to its `:in`. */
export function compile(
  given: unknown,
  inputs: readonly unknown[],
  options: CompileOptions,
): [Program, readonly unknown[]] {
  checkArguments(given, inputs);
  const parsed = parse(ednText(given, "query", options.maxDepth), options);
  const { query, rulesAt } = parsed;
  let all = inputs.map((input) => (input instanceof RegExp ? regexValue(input) : (input ?? null)));
  const dbAt = options.db ? query.inputs.findIndex((input) => input.kind === "source" && input.name === "$") : -1;
  checkInputCount(query, dbAt < 0 ? query.inputs : query.inputs.toSpliced(dbAt, 1), all.length);
  if (options.db && dbAt >= 0) all = all.toSpliced(dbAt, 0, options.db);

  const rules = rulesAt < 0 ? undefined : ednText(all[rulesAt], "rules", options.maxDepth);
  const program = check(parsed, rules, rewrittenSources(query, all, options), options);
  return [program, options.jsonInputs ? fromJsonInputs(program, all) : all];
}
