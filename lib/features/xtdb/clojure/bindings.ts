/**
 * Clojure's destructuring, which binds local variables to the parts of a value.
 *
 *   pattern = name
 *           | [pattern* (& pattern)? (:as name)?]
 *           | {(pattern key | :keys [name*] | :strs [name*] | :syms [name*] | :or {(name default)*} | :as name)*}
 */
import { show } from "../../../datalog/host.ts";
import { asSequence, KEY_MAKERS, lookUp, wrongType } from "../../../datalog/query/front-end.ts";
import {
  type Edn,
  type EdnMap,
  isMap,
  isVector,
  Keyword,
  kw,
  List,
  mapEntries,
  mapGet,
  mapOf,
  Sym,
  sym,
} from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { pairs } from "./macros.ts";
import type { Runtime } from "./runtime.ts";

/** The local variables as a linked list, innermost first. The compiler uses it too, with every value nil. */
export type Locals = { readonly name: string; readonly value: Edn; readonly outer: Locals } | undefined;

export type CompiledForm = (locals: Locals, runtime: Runtime) => Edn | Promise<Edn>;

export function findLocal(locals: Locals, name: string): Locals {
  while (locals && locals.name !== name) locals = locals.outer;
  return locals;
}

export interface Binder {
  /** The variables in scope once the pattern is bound. */
  readonly scope: Locals;
  bind(value: Edn, locals: Locals, runtime: Runtime): Locals | Promise<Locals>;
}

type Compile = (form: Edn, scope: Locals) => CompiledForm;

/** A nested pattern, and a function that picks its value out of the whole. */
type Part = readonly [pattern: Edn, pick: (whole: Edn, locals: Locals, runtime: Runtime) => Edn | Promise<Edn>];

export function compileBinder(pattern: Edn, scope: Locals, compile: Compile): Binder {
  if (pattern instanceof Sym && pattern.namespace === undefined) {
    const { name } = pattern;
    return { scope: { name, value: null, outer: scope }, bind: (value, outer) => ({ name, value, outer }) };
  }
  if (!isVector(pattern) && !isMap(pattern)) throw notBindable(pattern);
  const parts = isVector(pattern) ? vectorParts(pattern) : mapParts(pattern, (form) => compile(form, scope));
  let inner = scope;
  const steps = parts.map(([part, pick]) => {
    const binder = compileBinder(part, inner, compile);
    inner = binder.scope;
    return { pick, binder };
  });
  return {
    scope: inner,
    async bind(value, outer, runtime) {
      runtime.budget.spend(steps.length);
      const whole = isVector(pattern) ? value : asMap(value);
      let locals = outer;
      for (const { pick, binder } of steps)
        locals = await binder.bind(await pick(whole, outer, runtime), locals, runtime);
      return locals;
    },
  };
}

function notBindable(pattern: Edn): ExplorerError {
  return new ExplorerError(`${show(pattern)} cannot be bound to a value.`, { code: "function-syntax" });
}

function vectorParts(pattern: readonly Edn[]): Part[] {
  return pattern.flatMap((item, at): Part[] => {
    if (item === sym("&") || item === kw("as")) return [];
    if (pattern[at - 1] === kw("as")) return [[item, (whole) => whole]];
    if (pattern[at - 1] !== sym("&")) return [[item, (whole) => sequenceOf(whole)[at] ?? null]];
    const rest = (whole: Edn): readonly Edn[] => sequenceOf(whole).slice(at - 1);
    return [[item, (whole, _, { budget }) => (rest(whole).length ? budget.charge(new List(rest(whole))) : null)]];
  });
}

function sequenceOf(value: Edn): readonly Edn[] {
  if (isMap(value)) throw wrongType(value, "a vector or a list");
  return asSequence(value);
}

/** In `(fn [& {:keys [x]}] …)`, the remaining arguments `(:x 7)` are read as the map `{:x 7}`. */
function asMap(value: Edn): Edn {
  if (!(value instanceof List)) return value;
  return value.items.length === 1 ? value.items[0] : mapOf(pairs(value.items, "a call with options", "… key value …"));
}

function mapParts(pattern: EdnMap, compile: (form: Edn) => CompiledForm): Part[] {
  const defaults = mapGet(pattern, kw("or"));
  const field = (target: Edn, key: CompiledForm): Part => {
    const fallback = compile(lookUp(defaults, target) ?? null);
    return [
      target,
      async (whole, locals, runtime) => {
        const found = lookUp(whole, await key(locals, runtime));
        return found === undefined ? fallback(locals, runtime) : found;
      },
    ];
  };
  return mapEntries(pattern).flatMap(([target, source]): Part[] => {
    if (!(target instanceof Keyword)) return [field(target, compile(source))];
    if (target.text === "or") return [];
    if (target.text === "as") return [[source, (whole) => whole]];
    const makeKey = KEY_MAKERS.get(target.name);
    if (!makeKey || !isVector(source)) throw notBindable(pattern);
    return source.map((name) => {
      if (!(name instanceof Sym || name instanceof Keyword)) throw notBindable(name);
      const key = makeKey(target.namespace ? `${target.namespace}/${name.name}` : name.text);
      return field(sym(name.name), () => key);
    });
  });
}
