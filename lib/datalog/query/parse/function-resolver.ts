import { type Edn, getField } from "../../../edn/index.ts";
import { didYouMean } from "../../../support/errors.ts";
import { BUILT_IN_AGGREGATES } from "../builtins/aggregates.ts";
import { BUILT_IN_FUNCTIONS, findBuiltIn } from "../builtins/index.ts";
import { plural, queryError, quote } from "../diagnostics.ts";
import type { Place } from "../tree.ts";
import type { Aggregate, PlainAggregate, HostFunction, QueryFunction, HostQueryOptions } from "../types.ts";

const hostFunction = (options: HostQueryOptions, name: string): HostFunction | undefined =>
  options.functions && getField(options.functions, name);

const hostAggregate = (options: HostQueryOptions, name: string): PlainAggregate | undefined =>
  options.aggregates && getField(options.aggregates, name);

/**
 * Finds functions and aggregates by name. It records what the caller's options gave for each name, so that a cached
 * parse is reused only with options that give the same.
 */
export class FunctionResolver {
  private readonly options: HostQueryOptions;
  private readonly functionsAsked = new Map<string, HostFunction | undefined>();
  private readonly aggregatesAsked = new Map<string, PlainAggregate | undefined>();

  constructor({ functions, aggregates, maxDepth }: HostQueryOptions) {
    this.options = { functions, aggregates, maxDepth };
  }

  /** Whether a parse under these options would give the same tree. */
  resolvesSameAs(options: HostQueryOptions): boolean {
    for (const [name, found] of this.functionsAsked) if (hostFunction(options, name) !== found) return false;
    for (const [name, found] of this.aggregatesAsked) if (hostAggregate(options, name) !== found) return false;
    return options.maxDepth === this.options.maxDepth;
  }

  private hasFunction(name: string): boolean {
    return BUILT_IN_FUNCTIONS.has(name) || hostFunction(this.options, name) !== undefined;
  }

  function(name: string, place: Place): QueryFunction {
    const host = hostFunction(this.options, name);
    this.functionsAsked.set(name, host);
    if (typeof host === "function") return { arity: [0, Infinity], call: (args) => host(...(args as never[])) };
    const found = host ?? findBuiltIn(name);
    if (found) return found;
    throw queryError(place, "unknown-function", `there is no function ${quote(place)}.`, this.functionHint(name));
  }

  private functionHint(name: string): string | undefined {
    if (BUILT_IN_AGGREGATES.has(name)) return `${name} is an aggregate, which belongs in :find.`;
    const qualified = `clojure.string/${name.slice(name.indexOf("/") + 1)}`;
    if (BUILT_IN_FUNCTIONS.has(qualified)) return `Did you mean ${qualified}?`;
    return didYouMean(name, [...BUILT_IN_FUNCTIONS.keys(), ...Object.keys(this.options.functions ?? {})]);
  }

  aggregate(name: string, place: Place): Aggregate {
    const host = hostAggregate(this.options, name);
    this.aggregatesAsked.set(name, host);
    if (host) {
      const reduce = (values: Edn[], parameters: readonly unknown[]): unknown =>
        host(values as never[], ...(parameters as never[]));
      return { arity: [0, Infinity], reduce };
    }
    const found = BUILT_IN_AGGREGATES.get(name);
    if (found) return found;
    const hint = this.hasFunction(name)
      ? `${name} is a function: call it in :where and find its result.`
      : didYouMean(name, ["pull", ...BUILT_IN_AGGREGATES.keys(), ...Object.keys(this.options.aggregates ?? {})]);
    throw queryError(place, "unknown-aggregate", `there is no aggregate ${quote(place)}.`, hint);
  }
}

export function checkArity(name: string, [least, most]: readonly [number, number], given: number, place: Place): void {
  if (given >= least && given <= most) return;
  const wanted =
    most === Infinity
      ? `at least ${plural(least, "argument")}`
      : `${least === most ? "" : `${least} to `}${plural(most, "argument")}`;
  throw queryError(place, "wrong-arity", `${name} takes ${wanted}, but ${quote(place)} gives it ${given}.`);
}
