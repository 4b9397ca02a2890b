import { type DbView, NONE, partType, resolveEntity, show } from "../datalog/host.ts";
import { DatalogError } from "../datalog/index.ts";
import type { Edn } from "../edn/index.ts";
import { isEntityId } from "./datom.ts";
import { keywordOf, toEngineName } from "./names.ts";
import { toEngine } from "./values.ts";

/**
 * An entity's number, or a lookup ref: a unique attribute and its value.
 * @example const storm: EntityId = ["name", "Storm"]
 */
export type EntityId = number | readonly unknown[];

/** @internal Undefined if a lookup ref matches nothing. */
export function findId(view: DbView, form: unknown): number | undefined {
  if (isEntityId(form)) return form;
  if (!Array.isArray(form)) {
    const hint = "Name an entity by a positive whole number or a lookup ref. A tempid can only be used to add facts.";
    throw new DatalogError(`${show(form)} is not an entity id.`, { code: "bad-entity-id", hint });
  }
  const id = resolveEntity(view, form.length === 2 ? [keywordOf(form[0]), toEngine(form[1])] : toEngine(form));
  return id === NONE ? undefined : (view.values.decode(id) as number);
}

/** @internal */
export function requireId(view: DbView, form: unknown): number {
  const id = findId(view, form);
  if (id !== undefined) return id;
  throw new DatalogError(`No entity is known as ${show(form)}.`, { code: "entity-not-found" });
}

/** @internal An attribute's value as the engine holds it. `idOf` resolves a reference, alone or as a part of a tuple. */
export function storedValue(
  view: DbView,
  name: string,
  value: unknown,
  idOf = (form: unknown): number => requireId(view, form),
): Edn {
  const attribute = view.schema.get(toEngineName(name));
  if (value === null || value === undefined) return null;
  if (attribute?.valueType === "ref") return idOf(value);
  if (attribute?.valueType !== "tuple" || !Array.isArray(value)) return toEngine(value);
  return value.map((part: unknown, at) =>
    (part ?? null) !== null && partType(view.schema, attribute, at) === "ref" ? idOf(part) : toEngine(part),
  );
}
