import { LRUCache } from "lru-cache";
import { Db } from "../db.ts";
import { DatalogError } from "../errors.ts";
import { prepareQuery } from "./check/prepare.ts";
import type { Program } from "./check/program.ts";
import { checkInputCount } from "./execute.ts";
import { fromJsonInputs } from "./json-inputs.ts";
import { regexValue } from "./builtins/regex.ts";
import { Node } from "./parse/node.ts";
import { ednText } from "./parse/plain-data.ts";
import { parseQuery, parseRuleSet } from "./parse/query.ts";
import { Vocabulary } from "./parse/vocabulary.ts";
import type { Query } from "./tree.ts";
import type { HostQueryOptions } from "./types.ts";

interface Parsed {
  readonly query: Query;
  readonly vocabulary: Vocabulary;
  /** The position of `%` among the inputs, or -1. */
  readonly rulesAt: number;
  /** The query as last checked. */
  checked?: Checked;
}

interface Checked {
  readonly program: Program;
  /** What was given for `%`. Rules may call other functions than the query does. */
  readonly rules?: { readonly text: string; readonly vocabulary: Vocabulary };
}

/** Texts and their plans, never data or answers. It is sized in characters, of which a tree takes about 200 bytes each. */
const parsedQueries = new LRUCache<string, Parsed>({
  max: 500,
  maxSize: 200_000,
  sizeCalculation: (_, text) => text.length + 1,
});

function parse(text: string, options: HostQueryOptions): Parsed {
  const known = parsedQueries.get(text);
  if (known?.vocabulary.agreesWith(options)) return known;
  const vocabulary = new Vocabulary(options);
  const query = parseQuery(Node.read(text, options.maxDepth), vocabulary);
  const parsed = { query, vocabulary, rulesAt: query.inputs.findIndex((input) => input.kind === "rules") };
  parsedQueries.set(text, parsed);
  return parsed;
}

function check(parsed: Parsed, rules: string | undefined, options: HostQueryOptions): Program {
  const { query, checked } = parsed;
  if (rules === undefined) return (parsed.checked ??= { program: prepareQuery(query) }).program;
  if (checked?.rules?.text === rules && checked.rules.vocabulary.agreesWith(options)) return checked.program;
  const vocabulary = new Vocabulary(options);
  const added = parseRuleSet(Node.read(rules, options.maxDepth), vocabulary);
  const program = prepareQuery({ ...query, rules: [...query.rules, ...added] });
  parsed.checked = { program, rules: { text: rules, vocabulary } };
  return program;
}

/** Callers without types mix up `q` and `query`, or the order of their arguments. */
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

/** Checks a query, or finds it checked, and lines up the caller's inputs with its `:in`. */
export function compile(
  given: unknown,
  inputs: readonly unknown[],
  options: HostQueryOptions,
): [Program, readonly unknown[]] {
  checkArguments(given, inputs);
  const parsed = parse(ednText(given, "query", options.maxDepth), options);
  const { query, rulesAt } = parsed;
  let all = inputs.map((input) => (input instanceof RegExp ? regexValue(input) : (input ?? null)));
  const dbAt = options.db ? query.inputs.findIndex((input) => input.kind === "source" && input.name === "$") : -1;
  checkInputCount(query, dbAt < 0 ? query.inputs : query.inputs.toSpliced(dbAt, 1), all.length);
  if (options.db && dbAt >= 0) all = all.toSpliced(dbAt, 0, options.db);

  const rules = rulesAt < 0 ? undefined : ednText(all[rulesAt], "rules", options.maxDepth);
  const program = check(parsed, rules, options);
  return [program, options.jsonInputs ? fromJsonInputs(program, all) : all];
}
