import { type Edn, getField } from "../../../edn/index.ts";
import type { Transform } from "../../pull/pattern.ts";
import { Budget } from "../limits.ts";
import type { CallContext, HostQueryOptions } from "../types.ts";
import { wrongType } from "./arguments.ts";
import { findBuiltIn } from "./index.ts";

/** The function of one argument that the `:xform` of a pull names: one from the query's options, or else a built-in. */
export function findTransform(
  name: string,
  context?: CallContext,
  functions: HostQueryOptions["functions"] = {},
): Transform | undefined {
  const fn = getField(functions, name) ?? findBuiltIn(name);
  if (typeof fn === "function") return fn as Transform;
  if (!fn || fn.arity[0] > 1 || fn.arity[1] < 1) return undefined;
  return (value) => fn.call([value], context ?? contextOutsideQuery()) as Edn;
}

function contextOutsideQuery(): CallContext {
  const budget = new Budget({}, false);
  return {
    get db(): never {
      throw wrongType(null, "a database");
    },
    maxDepth: budget.maxDepth,
    reserve: (bytes) => budget.expectValue(bytes),
    reserveScratch: (bytes) => budget.expect(bytes),
    spend: (steps) => budget.spend(steps),
  };
}
