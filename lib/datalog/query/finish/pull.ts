import type { Edn } from "../../../edn/index.ts";
import { readText } from "../../input.ts";
import { compilePull } from "../../pull/pattern.ts";
import { type Charge, Puller } from "../../pull/pull.ts";
import { resolveEntity } from "../../resolve.ts";
import { NONE } from "../../values/ids.ts";
import { asDb } from "../builtins/database.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import { findTransform } from "../builtins/transform.ts";
import type { Execution } from "../run/execution.ts";

/** A pulled value with its share of the map or vector that holds it. */
const PULLED_VALUE_BYTES = 6 * ITEM_BYTES;
/** An id that a pull looks at, whether or not it keeps the value. */
const READ_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** Pulls one pattern from any number of entities, within the limits of the run. */
export function pullerFor(run: Execution, source: unknown, pattern: unknown): (entity: Edn) => Edn {
  const { budget, maxDepth, session } = run;
  const db = asDb(source);
  const compiled = compilePull(db.schema, typeof pattern === "string" ? readText(pattern, { maxDepth }) : pattern, {
    maxDepth,
    findFunction: (name) => findTransform(name, run, session.options.functions),
  });
  // The pull of one entity cannot pause, so it is limited like a single value.
  let bytes = 0;
  const charge: Charge = (values, reads) => {
    budget.expectValue((bytes += values * PULLED_VALUE_BYTES + reads * READ_BYTES));
    budget.keep(values * PULLED_VALUE_BYTES);
    budget.spend(values * 16 + reads);
  };
  const puller = new Puller(db, { maxDepth, charge });
  return (entity) => {
    bytes = 0;
    const id = resolveEntity(db, entity);
    return id === NONE ? null : puller.pull(compiled, id);
  };
}
