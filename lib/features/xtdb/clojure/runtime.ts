import { callAsLookup, type Calls, wrongArity } from "../../../datalog/query/front-end.ts";
import type { Edn } from "../../../edn/index.ts";
import { type FunctionBudget, overBudget } from "./budget.ts";
import { Opaque } from "./opaque.ts";

type Body = (args: readonly Edn[], runtime: Runtime) => Edn | Promise<Edn>;

export class Callable extends Opaque {
  readonly body: Body;

  constructor(name: string, body: Body) {
    super(name);
    this.body = body;
  }
}

/** A named function that checks its number of arguments, as an entry for a Map. */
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
  readonly budget: FunctionBudget;
  private depth = 0;

  constructor(budget: FunctionBudget) {
    this.budget = budget;
  }

  /** Keywords, maps, sets and vectors can be called too, as in Clojure. */
  async call(callee: Edn, args: readonly Edn[]): Promise<Edn> {
    // The await also empties the JavaScript call stack, so deep recursion cannot overflow it.
    await this.budget.step();
    if (!(callee instanceof Callable)) return callAsLookup(callee, args);
    if (++this.depth > MAX_CALL_DEPTH) throw overBudget(`nested more than ${MAX_CALL_DEPTH} calls`, "call-depth-limit");
    const result = await callee.body(args, this);
    this.depth--;
    return this.budget.charge(result);
  }

  /** Makes the calls that a higher-order function such as `map` yields, and returns its result. */
  async run(calls: Calls): Promise<Edn> {
    let step = calls.next();
    while (!step.done) step = calls.next(await this.call(...step.value));
    return step.value;
  }
}
