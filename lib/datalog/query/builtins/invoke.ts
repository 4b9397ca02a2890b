import { type Edn, Interned, isMap, isSet, isVector, Keyword, Sym } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { DatalogError, nestingLimit, show } from "../../errors.ts";
import { plural } from "../diagnostics.ts";
import { BATCH } from "../limits.ts";
import type { CallContext, QueryFunction } from "../types.ts";
import { wrongType } from "./arguments.ts";
import { lookUp } from "./collections.ts";
import type { Calls, Closure, HigherOrderFunction } from "./define.ts";
import { ITEM_BYTES, sizeOf } from "./size.ts";

export type Library = ReadonlyMap<string, QueryFunction | HigherOrderFunction>;

/** The name under which the library holds a function. Those of `clojure.core` may be written with or without it. */
export const libraryName = (name: string): string => name.replace(/^clojure\.core\//, "");

export function wrongArity(name: string, given: number): DatalogError {
  return new DatalogError(`${name} cannot take ${plural(given, "argument")}.`, { code: "wrong-arity" });
}

/** Calls a keyword, map, set or vector as Clojure does: `(:a {:a 1})`, `({:a 1} :a)` and `([1] 0)` are all 1. */
export function callAsLookup(callee: unknown, args: readonly unknown[]): Edn {
  const isKey = callee instanceof Keyword;
  if (!(isKey || isMap(callee) || isSet(callee) || isVector(callee))) throw wrongType(callee, "a function");
  if (args.length < 1 || args.length > 2) throw wrongArity(show(callee), args.length);
  const found = isKey ? lookUp(args[0], callee) : lookUp(callee, args[0]);
  return found === undefined ? ((args[1] ?? null) as Edn) : found;
}

/** Inside a query, a closure is a plain JavaScript function, as a function given as an input is. This maps it back. */
const closures = new WeakMap<object, Closure>();

/**
 * Runs one call of a higher-order function inside a query. For `(map inc [1 2])`, `map` yields the calls `(inc 1)` and
 * `(inc 2)`, and this class makes them. A query cannot pause in the middle of a function, so all that those calls read
 * and return counts against the memory limit for a single value. That bounds their time as well.
 */
export class Invocation {
  private readonly library: Library;
  private readonly context: CallContext;
  private bytes = 0;
  private depth = 0;

  constructor(library: Library, context: CallContext) {
    this.library = library;
    this.context = context;
  }

  /** Makes the calls that `work` yields and returns its result. A closure is returned as a function instead. */
  run(work: Calls | Closure): unknown {
    if (typeof work === "function") {
      const fn = (...args: Edn[]): unknown => new Invocation(this.library, this.context).run(work(args));
      closures.set(fn, work);
      return fn;
    }
    if (++this.depth > this.context.maxDepth) throw nestingLimit("A function call", this.context.maxDepth);
    let step = work.next();
    while (!step.done) {
      const [callee, args] = step.value;
      for (const arg of args) this.charge(arg);
      const result = this.call(callee, args) ?? null;
      this.charge(result);
      // A function given as an input can take any time, so the clock is checked after every call.
      this.context.spend(BATCH);
      step = work.next(result as Edn);
    }
    this.depth--;
    return step.value;
  }

  /** `callee` is a JavaScript function, a symbol that names a built-in, or a keyword or collection. */
  call(callee: unknown, args: readonly unknown[]): unknown {
    if (callee instanceof Sym) return this.callBuiltIn(callee.text, args);
    if (typeof callee === "function") {
      const closure = closures.get(callee);
      if (closure) return this.run(closure(args as Edn[]));
      return Reflect.apply(callee, undefined, args);
    }
    // Finding a collection among the keys of a set or map reads them all.
    if (this.depth > 0 && typeof args[0] === "object" && !(args[0] instanceof Interned)) this.charge(callee);
    return callAsLookup(callee, args);
  }

  private callBuiltIn(name: string, args: readonly unknown[]): unknown {
    const fn = this.library.get(libraryName(name));
    if (!fn) {
      const hint = didYouMean(name, this.library.keys());
      throw new DatalogError(`there is no built-in function ${name}.`, { code: "unknown-function", hint });
    }
    if (args.length < fn.arity[0] || args.length > fn.arity[1]) throw wrongArity(name, args.length);
    return "start" in fn ? this.run(fn.start(args as Edn[], this.context)) : fn.call(args, this.context);
  }

  private charge(value: unknown): void {
    const before = this.bytes + ITEM_BYTES;
    this.bytes = before + sizeOf(value, this.context.maxDepth, (_, bytes) => this.context.reserve(before + bytes));
  }
}
