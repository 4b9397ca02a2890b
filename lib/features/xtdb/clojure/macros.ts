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

/** Qualified, so that no local of the same name can hide it. */
const core = (name: string, ...args: readonly Edn[]): List => new List([sym(`clojure.core/${name}`), ...args]);
const block = (body: readonly Edn[]): List => new List([sym("do"), ...body]);

/** Holds a value that is used twice. Its name has a space, so no code can mention it. */
const HELD = sym("held value");
const holding = (value: Edn, body: Edn): List => core("let", [HELD, value], body);

type Thread = (value: Edn, step: Edn) => List;
const partsOf = (step: Edn): readonly Edn[] => (step instanceof List ? step.items : [step]);
const first: Thread = (value, step) => new List([...partsOf(step).slice(0, 1), value, ...partsOf(step).slice(1)]);
const last: Thread = (value, step) => new List([...partsOf(step), value]);

function threading(suffix: string, thread: Thread): [string, Macro][] {
  const whileSome = (value: Edn, step: Edn): Edn => holding(value, core("if", core("some?", HELD), thread(HELD, step)));
  const onlyIf = (value: Edn, [test, step]: [Edn, Edn]): Edn =>
    holding(value, core("if", test, thread(HELD, step), HELD));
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
    return holding(binding[1], core("if", test, core("let", [binding[0], HELD], then), otherwise));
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
    core("if", core("contains?", core("quote", new Set(partsOf(test))), HELD), then, rest);
  return holding(value, pairs(hasDefault ? clauses.slice(0, -1) : clauses, "case", "…").reduceRight(branch, otherwise));
};

const forEach: Macro = ([bindings, body = null]) => {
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

const connective =
  (empty: Edn, join: (rest: Edn) => Edn): Macro =>
  (args) =>
    args.length === 0 ? empty : args.reduceRight((rest, value) => holding(value, join(rest)));

/** Forms that stand for simpler ones. */
export const MACROS: ReadonlyMap<string, Macro> = new Map<string, Macro>([
  ["when", ([test = null, ...body]) => core("if", test, block(body))],
  ["when-not", ([test = null, ...body]) => core("if", test, null, block(body))],
  ["if-not", ([test = null, then = null, otherwise = null]) => core("if", test, otherwise, then)],
  [
    "cond",
    (args) =>
      pairs(args, "cond", "test value …").reduceRight<Edn>((rest, [test, then]) => core("if", test, then, rest), null),
  ],
  ["and", connective(true, (rest) => core("if", HELD, rest, HELD))],
  ["or", connective(null, (rest) => core("if", HELD, HELD, rest))],
  ["case", caseOf],
  ["for", forEach],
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
  ...threading("->", first),
  ...threading("->>", last),
  ...conditionalBinding("let", HELD),
  ...conditionalBinding("some", core("some?", HELD)),
]);
