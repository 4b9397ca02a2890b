import { type Edn, isMap, isSet, isVector, Keyword } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { type Budget, overBudget } from "./budget.ts";
import { lookUp, Opaque, orElse, wrongType } from "./values.ts";

type Body = (args: readonly Edn[], runtime: Runtime) => Edn | Promise<Edn>;

export class Callable extends Opaque {
  readonly body: Body;

  constructor(name: string, body: Body) {
    super(name);
    this.body = body;
  }
}

export function wrongArity(name: string, given: number): ExplorerError {
  return new ExplorerError(`${name} cannot take ${given} argument${given === 1 ? "" : "s"}.`, { code: "wrong-arity" });
}

/** A library function. */
export function callable(name: string, [least, most]: readonly [number, number], body: Body): [string, Callable] {
  const checked: Body = (args, runtime) => {
    if (args.length < least || args.length > most) throw wrongArity(name, args.length);
    return body(args, runtime);
  };
  return [name, new Callable(name, checked)];
}

const MAX_CALL_DEPTH = 2000;

/** Calls functions within a budget. */
export class Runtime {
  readonly budget: Budget;
  private depth = 0;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  /** Keywords, maps, sets and vectors can be called too, as in Clojure. */
  async call(callee: Edn, args: readonly Edn[]): Promise<Edn> {
    // Waiting here also unwinds the JavaScript stack, however deep the function recurses.
    await this.budget.step();
    if (!(callee instanceof Callable)) return callData(callee, args);
    if (++this.depth > MAX_CALL_DEPTH) throw overBudget(`nested more than ${MAX_CALL_DEPTH} calls`, "call-depth-limit");
    const result = await callee.body(args, this);
    this.depth--;
    return this.budget.admit(result);
  }
}

function callData(callee: Edn, args: readonly Edn[]): Edn {
  if (!(callee instanceof Keyword || isMap(callee) || isSet(callee) || isVector(callee)))
    throw wrongType(callee, "a function");
  if (args.length < 1 || args.length > 2) throw wrongArity("A lookup", args.length);
  return orElse(callee instanceof Keyword ? lookUp(args[0], callee) : lookUp(callee, args[0]), args[1]);
}
