import type { Edn } from "../../../edn/index.ts";
import { readText } from "../../input.ts";
import { compilePull } from "../../pull/pattern.ts";
import { type CostListener, Puller } from "../../pull/pull.ts";
import { resolveEntity } from "../../resolve.ts";
import { NONE } from "../../values/ids.ts";
import { asDb } from "../builtins/database.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import { findTransform } from "../builtins/transform.ts";
import type { Execution } from "../run/execution.ts";

/** The estimated size of a pulled value, including its entry in the enclosing map or vector. */
const PULLED_VALUE_BYTES = 6 * ITEM_BYTES;
/** The charge for each id that a pull reads, whether or not the value is returned. */
const READ_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** Pulls one pattern from any number of entities, within the limits of the query. */
export function pullerFor(execution: Execution, source: unknown, pattern: unknown): (entity: Edn) => Edn {
  const { budget, maxDepth, context } = execution;
  const db = asDb(source);
  const compiled = compilePull(db.schema, typeof pattern === "string" ? readText(pattern, { maxDepth }) : pattern, {
    maxDepth,
    findFunction: (name) => findTransform(name, execution, context.options.functions),
  });
  // The pull of one entity cannot pause, so it is limited like a single value.
  let bytes = 0;
  const charge: CostListener = (values, reads) => {
    budget.expectValue((bytes += values * PULLED_VALUE_BYTES + reads * READ_BYTES));
    budget.chargeLasting(values * PULLED_VALUE_BYTES);
    budget.spend(values * 16 + reads);
  };
  const puller = new Puller(db, { maxDepth, charge });
  return (entity) => {
    bytes = 0;
    const id = resolveEntity(db, entity);
    return id === NONE ? null : puller.pull(compiled, id);
  };
}
