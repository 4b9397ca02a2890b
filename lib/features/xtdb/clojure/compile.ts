/**
 * Compiles the subset of Clojure that transaction functions may use into JavaScript closures. No source text is ever
 * evaluated as JavaScript.
 *
 *   form = symbol | literal | [form*] | #{form*} | {(form form)*}
 *        | (quote value) | (do form*) | (if form form form?) | (throw form)
 *        | (let [(pattern form)*] form*) | (loop [(pattern form)*] form*) | (recur form*)
 *        | (fn name? parameters form*) | (fn name? (parameters form*)+)
 *        | (macro …)                   expanded first; see macros.ts
 *        | (form form*)                a call
 *   parameters = [pattern* (& pattern)?]    see bindings.ts for patterns
 *
 * Compiling `(if x 1 2)` compiles its three parts, and returns a closure that runs the first and then one of the
 * others.
 */
import { show } from "../../../datalog/host.ts";
import { asPairs, isTruthy, libraryName, wrongArity } from "../../../datalog/query/front-end.ts";
import { type Edn, isMap, isSet, isVector, List, mapEntries, mapOf, setOf, Sym, sym } from "../../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../../support/errors.ts";
import { type Binder, type CompiledForm, compileBinder, findLocal, type Locals } from "./bindings.ts";
import { MACROS, malformed, pairs } from "./macros.ts";
import { Callable, type Runtime } from "./runtime.ts";
import { Opaque } from "./opaque.ts";

/** These keep compiling quick. They apply after macros are expanded, as `(-> x f g h)` nests deeper than it looks. */
const MAX_DEPTH = 400;
const MAX_FORMS = 20_000;

/** What `recur` hands back to the loop or function around it. */
class Recur extends Opaque {
  readonly args: readonly Edn[];

  constructor(args: readonly Edn[]) {
    super("recur");
    this.args = args;
  }
}

interface Overload {
  /** The number of parameters before `&`. */
  readonly fixed: number;
  readonly isVariadic: boolean;
  readonly run: (args: readonly Edn[], locals: Locals, runtime: Runtime) => Promise<Edn>;
}

/** A name that is neither a local variable nor in `library` is refused while compiling, before anything runs. */
export class Compiler {
  private readonly library: ReadonlyMap<string, Edn>;
  private depth = 0;
  private forms = 0;

  constructor(library: ReadonlyMap<string, Edn>) {
    this.library = library;
  }

  readonly compile = (form: Edn, scope: Locals): CompiledForm => {
    if (++this.depth > MAX_DEPTH || ++this.forms > MAX_FORMS) {
      const message = `A function may have ${MAX_FORMS} forms, nested at most ${MAX_DEPTH} deep.`;
      throw new ExplorerError(message, { code: "function-too-large", kind: "limit" });
    }
    const code = this.form(form, scope);
    this.depth--;
    return code;
  };

  private form(form: Edn, scope: Locals): CompiledForm {
    if (form instanceof Sym) return this.name(form.text, scope);
    if (form instanceof List && form.items.length > 0) return this.list(form.items[0], form.items.slice(1), scope);
    if (isVector(form)) return this.collection(form, scope, (items) => items);
    if (isSet(form)) return this.collection([...form], scope, setOf);
    if (isMap(form)) return this.collection(mapEntries(form).flat(1), scope, (items) => mapOf(asPairs(items)));
    return () => form;
  }

  private name(name: string, scope: Locals): CompiledForm {
    if (findLocal(scope, name)) return (locals) => findLocal(locals, name)?.value ?? null;
    const value = this.library.get(libraryName(name));
    if (value !== undefined) return () => value;
    throw new ExplorerError(`A transaction function cannot use ${name}.`, {
      code: "unsupported-symbol",
      hint: didYouMean(name, [...this.library.keys(), ...MACROS.keys()]),
    });
  }

  private compileAll(forms: readonly Edn[], scope: Locals): (locals: Locals, runtime: Runtime) => Promise<Edn[]> {
    const codes = forms.map((form) => this.compile(form, scope));
    return async (locals, runtime) => {
      runtime.budget.spend(codes.length / 4);
      const values: Edn[] = [];
      for (const code of codes) values.push(await code(locals, runtime));
      return values;
    };
  }

  private collection(forms: readonly Edn[], scope: Locals, build: (items: Edn[]) => Edn): CompiledForm {
    const items = this.compileAll(forms, scope);
    return async (locals, runtime) => runtime.budget.charge(build(await items(locals, runtime)));
  }

  private block(forms: readonly Edn[], scope: Locals): CompiledForm {
    const values = this.compileAll(forms, scope);
    return async (locals, runtime) => (await values(locals, runtime)).at(-1) ?? null;
  }

  private list(head: Edn, args: readonly Edn[], scope: Locals): CompiledForm {
    const name = head instanceof Sym && !findLocal(scope, head.text) ? libraryName(head.text) : "";
    const macro = MACROS.get(name);
    if (macro) return this.compile(macro(args), scope);
    switch (name) {
      case "quote":
        return () => args[0] ?? null;
      case "do":
        return this.block(args, scope);
      case "if": {
        if (args.length < 2 || args.length > 3) throw malformed(name, "test then else?");
        const [test, then, otherwise] = [args[0], args[1], args[2] ?? null].map((form) => this.compile(form, scope));
        return async (locals, runtime) => (isTruthy(await test(locals, runtime)) ? then : otherwise)(locals, runtime);
      }
      case "let":
      case "let*":
      case "loop":
        return this.bindings(name, args, scope);
      case "fn":
      case "fn*":
        return this.lambda(args, scope);
      case "recur":
        return this.collection(args, scope, (values) => new Recur(values));
      case "throw":
        return this.collection(args, scope, ([thrown]) => {
          const message = thrown instanceof Opaque ? thrown.value : thrown;
          throw new ExplorerError(typeof message === "string" ? message : show(message), { code: "function-threw" });
        });
    }
    const values = this.compileAll([head, ...args], scope);
    return async (locals, runtime) => {
      const [callee, ...given] = await values(locals, runtime);
      return runtime.call(callee, given);
    };
  }

  private bindings(name: string, [bindings, ...forms]: readonly Edn[], outer: Locals): CompiledForm {
    const usage = "[name value …] body";
    if (!isVector(bindings)) throw malformed(name, usage);
    let scope = outer;
    const steps = pairs(bindings, name, usage).map(([pattern, form]) => {
      const step = { value: this.compile(form, scope), binder: compileBinder(pattern, scope, this.compile) };
      scope = step.binder.scope;
      return step;
    });
    const body = this.block(forms, scope);
    const binders = steps.map(({ binder }) => binder);
    return async (outerLocals, runtime) => {
      runtime.budget.spend(steps.length / 4);
      let locals = outerLocals;
      for (const { value, binder } of steps) locals = await binder.bind(await value(locals, runtime), locals, runtime);
      const result = await body(locals, runtime);
      return name === "loop" && result instanceof Recur
        ? runWithRecur(binders, body, result.args, outerLocals, runtime)
        : result;
    };
  }

  /** (fn name? [parameters] body) or (fn name? ([parameters] body)+) */
  private lambda(args: readonly Edn[], outer: Locals): CompiledForm {
    const name = args[0] instanceof Sym ? args[0].text : undefined;
    const rest = name === undefined ? args : args.slice(1);
    const scope = name === undefined ? outer : { name, value: null, outer };
    const written = rest[0] instanceof List ? rest.map((form) => (form instanceof List ? form.items : [])) : [rest];
    const overloads = written.map((parts) => this.overload(parts, scope));
    return (locals) => {
      const self: Callable = new Callable(name ?? "fn", (given, runtime) => {
        const overload =
          overloads.find(({ fixed, isVariadic }) => !isVariadic && fixed === given.length) ??
          overloads.find(({ fixed, isVariadic }) => isVariadic && fixed <= given.length);
        if (!overload) throw wrongArity(name ?? "The function", given.length);
        const { fixed, isVariadic, run } = overload;
        const packed = isVariadic
          ? [...given.slice(0, fixed), given.length > fixed ? new List(given.slice(fixed)) : null]
          : given;
        return run(packed, name === undefined ? locals : { name, value: self, outer: locals }, runtime);
      });
      return self;
    };
  }

  private overload([parameters, ...forms]: readonly Edn[], outer: Locals): Overload {
    const ampersand = isVector(parameters) ? parameters.indexOf(sym("&")) : -1;
    if (!isVector(parameters) || (ampersand >= 0 && ampersand !== parameters.length - 2))
      throw malformed("fn", "[parameters] body");
    let scope = outer;
    const binders = parameters.flatMap((pattern, at) => {
      if (at === ampersand) return [];
      const binder = compileBinder(pattern, scope, this.compile);
      scope = binder.scope;
      return [binder];
    });
    const body = this.block(forms, scope);
    const run: Overload["run"] = (args, locals, runtime) => runWithRecur(binders, body, args, locals, runtime);
    return { fixed: ampersand < 0 ? parameters.length : ampersand, isVariadic: ampersand >= 0, run };
  }
}

/** Runs a body with its arguments, and again for as long as it ends in `recur`. */
async function runWithRecur(
  binders: readonly Binder[],
  body: CompiledForm,
  first: readonly Edn[],
  outerLocals: Locals,
  runtime: Runtime,
): Promise<Edn> {
  for (let args = first; ; await runtime.budget.step()) {
    if (args.length !== binders.length) throw wrongArity("recur", args.length);
    let locals = outerLocals;
    for (const [at, binder] of binders.entries()) locals = await binder.bind(args[at], locals, runtime);
    const result = await body(locals, runtime);
    if (!(result instanceof Recur)) return result;
    args = result.args;
  }
}
