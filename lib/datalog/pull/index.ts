import type { Edn, EdnRecord } from "../../edn/index.ts";
import type { Db } from "../db.ts";
import { checkDb, withInput } from "../input.ts";
import { findTransform } from "../query/builtins/transform.ts";
import { findEntity } from "../resolve.ts";
import { NONE } from "../values/ids.ts";
import { compilePull } from "./pattern.ts";
import { Puller, type PullOptions } from "./pull.ts";

type PullElement =
  Edn | ((value: never) => Edn | undefined) | readonly PullElement[] | { readonly [attribute: string]: PullElement };

/**
 * A pull pattern, as EDN text, as parsed EDN or as plain JavaScript.
 * @example const pattern: PullInput = ["name", { mentor: ["*"] }]
 */
export type PullInput = readonly PullElement[] | Edn;

/**
 * Returns the facts that a pattern selects from an entity, or null if it selects none. `ref` is the entity's id, its
 * ident or a lookup ref.
 * @example pull(dbWith(emptyDb(), [{ name: "Storm", age: 30 }]), ["name"], 1) // => { name: "Storm" }
 */
export function pull<T = EdnRecord>(db: Db, pattern: PullInput, ref: Edn, options: PullOptions = {}): T | null {
  return pullMany<T>(db, pattern, [ref], options)[0];
}

/** As `pull`, for each entity in turn. The pattern is read once. */
export function pullMany<T = EdnRecord>(
  db: Db,
  pattern: PullInput,
  refs: Iterable<Edn>,
  options: PullOptions = {},
): (T | null)[] {
  const { schema } = checkDb(db);
  const compiled = withInput(
    pattern,
    (form) => compilePull(schema, form, { ...options, findFunction: findTransform }),
    options,
  );
  const puller = new Puller(db, { maxDepth: options.maxDepth });
  return Array.from(refs, (ref) => {
    const entity = findEntity(db, ref);
    return entity === NONE ? null : (puller.pull(compiled, entity) as T | null);
  });
}
