import { type Edn, isVector, Keyword, kw, List, list, sym } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";

type Macro = (args: readonly Edn[]) => Edn;

export function malformed(name: string, usage: string): ExplorerError {
  return new ExplorerError(`Write ${name} as (${name} ${usage}).`, { code: "function-syntax" });
}

export function pairs(items: readonly Edn[], name: string, usage: string): [Edn, Edn][] {
  if (items.length % 2) throw malformed(name, usage);
  return Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at], items[2 * at + 1]]);
}

/** A call to `clojure.core/NAME`. The prefix stops a user's variable of the same name from capturing it. */
const core = (name: string, ...args: readonly Edn[]): List => new List([sym(`clojure.core/${name}`), ...args]);
const block = (body: readonly Edn[]): List => new List([sym("do"), ...body]);

/** A variable for a value that an expansion uses twice. Its name has a space, so user code cannot refer to it. */
const TEMPORARY = sym("temporary value");
const withTemporary = (value: Edn, body: Edn): List => core("let", [TEMPORARY, value], body);

type Thread = (value: Edn, step: Edn) => List;
const partsOf = (step: Edn): readonly Edn[] => (step instanceof List ? step.items : [step]);
const threadFirst: Thread = (value, step) => new List([...partsOf(step).slice(0, 1), value, ...partsOf(step).slice(1)]);
const threadLast: Thread = (value, step) => new List([...partsOf(step), value]);

function threading(suffix: string, thread: Thread): [string, Macro][] {
  const whileSome = (value: Edn, step: Edn): Edn =>
    withTemporary(value, core("if", core("some?", TEMPORARY), thread(TEMPORARY, step)));
  const onlyIf = (value: Edn, [test, step]: [Edn, Edn]): Edn =>
    withTemporary(value, core("if", test, thread(TEMPORARY, step), TEMPORARY));
  return [
    [suffix, ([value = null, ...steps]) => steps.reduce(thread, value)],
    [`some${suffix}`, ([value = null, ...steps]) => steps.reduce(whileSome, value)],
    [
      `cond${suffix}`,
      ([value = null, ...steps]) => pairs(steps, `cond${suffix}`, "value test step …").reduce(onlyIf, value),
    ],
  ];
}

function conditionalBinding(suffix: string, test: Edn): [string, Macro][] {
  const expand = (name: string, binding: Edn | undefined, then: Edn = null, otherwise: Edn = null): Edn => {
    if (!isVector(binding) || binding.length !== 2) throw malformed(name, "[name value] …");
    return withTemporary(binding[1], core("if", test, core("let", [binding[0], TEMPORARY], then), otherwise));
  };
  return [
    [`if-${suffix}`, ([binding, then, otherwise]) => expand(`if-${suffix}`, binding, then, otherwise)],
    [`when-${suffix}`, ([binding, ...body]) => expand(`when-${suffix}`, binding, block(body))],
  ];
}

const caseOf: Macro = ([value = null, ...clauses]) => {
  const hasDefault = clauses.length % 2 === 1;
  const otherwise = hasDefault ? clauses[clauses.length - 1] : core("throw", "No clause of a case matches.");
  const branch = (rest: Edn, [test, then]: [Edn, Edn]): Edn =>
    core("if", core("contains?", core("quote", new Set(partsOf(test))), TEMPORARY), then, rest);
  return withTemporary(
    value,
    pairs(hasDefault ? clauses.slice(0, -1) : clauses, "case", "…").reduceRight(branch, otherwise),
  );
};

const forComprehension: Macro = ([bindings, body = null]) => {
  const usage = "[name items :let […] :when test …] body";
  if (!isVector(bindings) || bindings.length === 0) throw malformed("for", usage);
  return pairs(bindings, "for", usage).reduceRight<Edn>(
    (inner, [target, value]) => {
      if (target === kw("let")) return core("let", value, inner);
      if (target === kw("when")) return core("if", value, inner);
      if (target instanceof Keyword) throw malformed("for", usage);
      return core("mapcat", core("fn", [target], inner), value);
    },
    [body],
  );
};

const shortCircuit =
  (empty: Edn, join: (rest: Edn) => Edn): Macro =>
  (args) =>
    args.length === 0 ? empty : args.reduceRight((rest, value) => withTemporary(value, join(rest)));

/** Each macro rewrites its form into simpler ones. For example, `(when a b)` becomes `(if a (do b))`. */
export const MACROS: ReadonlyMap<string, Macro> = new Map<string, Macro>([
  ["when", ([test = null, ...body]) => core("if", test, block(body))],
  ["when-not", ([test = null, ...body]) => core("if", test, null, block(body))],
  ["if-not", ([test = null, then = null, otherwise = null]) => core("if", test, otherwise, then)],
  [
    "cond",
    (args) =>
      pairs(args, "cond", "test value …").reduceRight<Edn>((rest, [test, then]) => core("if", test, then, rest), null),
  ],
  ["and", shortCircuit(true, (rest) => core("if", TEMPORARY, rest, TEMPORARY))],
  ["or", shortCircuit(null, (rest) => core("if", TEMPORARY, TEMPORARY, rest))],
  ["case", caseOf],
  ["for", forComprehension],
  [
    "as->",
    ([value = null, name = null, ...steps]) =>
      core(
        "let",
        [value, ...steps].flatMap((step) => [name, step]),
        name,
      ),
  ],
  ["assert", ([test = null, message = "An assertion failed."]) => core("if", test, null, list(sym("throw"), message))],
  ...threading("->", threadFirst),
  ...threading("->>", threadLast),
  ...conditionalBinding("let", TEMPORARY),
  ...conditionalBinding("some", core("some?", TEMPORARY)),
]);
