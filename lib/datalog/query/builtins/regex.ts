import { type Matcher, RE2JS, RE2JSException } from "re2js";
import { type Edn, List, REGEX_TAG, Tagged } from "../../../edn/index.ts";
import { DatalogError } from "../../errors.ts";
import { BATCH } from "../limits.ts";
import type { CallContext } from "../types.ts";
import { asString, badArgument, wrongType } from "./arguments.ts";
import { binary, type FunctionTable, unary } from "./define.ts";
import { toRe2Syntax } from "./regex-syntax.ts";
import { ITEM_BYTES } from "./size.ts";

/** A match cannot pause, and takes time in proportion to the text's length times the pattern's size. */
const MAX_PATTERN_LENGTH = 2000;
const MAX_MATCH_STEPS = 20_000_000;
const INSTRUCTION_BYTES = 200;

/** Compiled patterns are cached for each query, so that they are freed when it ends. */
const compiled = new WeakMap<CallContext, Map<string, RE2JS>>();
const MAX_CACHED_PATTERNS = 32;

export const isRegex = (value: unknown): value is Tagged => value instanceof Tagged && value.tag === REGEX_TAG;

export function regexValue({ source, flags }: RegExp): Tagged {
  const inline = flags.replace(/[^ims]/g, "");
  return new Tagged(REGEX_TAG, inline ? `(?${inline})${source}` : source);
}

function tooLarge(problem: string): DatalogError {
  return new DatalogError(problem, { code: "regex-limit", kind: "limit", hint: "Use a simpler pattern." });
}

function compile(pattern: unknown, context: CallContext): RE2JS {
  const source = isRegex(pattern) ? pattern.value : pattern;
  if (typeof source !== "string") throw wrongType(pattern, "a regular expression");
  let cache = compiled.get(context);
  const known = cache?.get(source);
  if (known) return known;
  if (source.length > MAX_PATTERN_LENGTH)
    throw tooLarge(`A regular expression may have ${MAX_PATTERN_LENGTH} characters.`);
  if (!cache || cache.size >= MAX_CACHED_PATTERNS) compiled.set(context, (cache = new Map<string, RE2JS>()));
  try {
    const regex = RE2JS.compile(toRe2Syntax(source));
    context.reserve(regex.programSize() * INSTRUCTION_BYTES);
    context.spend(BATCH);
    cache.set(source, regex);
    return regex;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw badArgument(`${error.message}.`, "Patterns follow the syntax of RE2.");
  }
}

function matcherFor(pattern: unknown, text: unknown, context: CallContext): Matcher {
  const regex = compile(pattern, context);
  const steps = (asString(text).length + 1) * regex.programSize();
  if (steps > MAX_MATCH_STEPS) {
    throw tooLarge(`A regular expression's size times its text's length may be at most ${MAX_MATCH_STEPS}.`);
  }
  context.spend(steps);
  return regex.matcher(asString(text));
}

/** Calls `visit` at each match in turn. */
export function eachMatch(
  pattern: unknown,
  text: string,
  context: CallContext,
  visit: (match: Matcher) => boolean,
): void {
  const matcher = matcherFor(pattern, text, context);
  while (matcher.find() && visit(matcher)) context.spend(text.length);
}

/** The matched text, or with groups a vector of it and them. */
function groups(matcher: Matcher): Edn {
  if (matcher.groupCount() === 0) return matcher.group();
  return Array.from({ length: matcher.groupCount() + 1 }, (_, group) => matcher.group(group));
}

export const REGEXES: FunctionTable = {
  "re-pattern": unary('The regular expression that a string spells; #"…" writes one directly.', (source, context) => {
    compile(source, context);
    return isRegex(source) ? source : new Tagged(REGEX_TAG, asString(source));
  }),
  "re-find": binary("The first match in a string, with its groups if there are some.", (pattern, text, context) => {
    const matcher = matcherFor(pattern, text, context);
    return matcher.find() ? groups(matcher) : null;
  }),
  "re-matches": binary("As re-find, but the whole string must match.", (pattern, text, context) => {
    const matcher = matcherFor(pattern, text, context);
    return matcher.matches() ? groups(matcher) : null;
  }),
  "re-seq": binary("Every match in a string.", (pattern, text, context) => {
    const found: Edn[] = [];
    eachMatch(pattern, asString(text), context, (match) => {
      context.reserve(found.push(groups(match)) * (match.groupCount() + 1) * ITEM_BYTES);
      return true;
    });
    return found.length > 0 ? new List(found) : null;
  }),
};
