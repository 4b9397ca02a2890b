import { pullMany, readText } from "../datalog/host.ts";
import { type Edn, isMap, Keyword, kw, mapEntries, sequenceItems, Sym } from "../edn/index.ts";
import { checkDb, type DB } from "./db.ts";
import { type EntityId, findId } from "./entity-ids.ts";
import { ID_KEY, keywordOf } from "./names.ts";
import { fromEngine, type KeywordStyle, WITH_COLON } from "./values.ts";

/** DataScript has no limit. This one only keeps a long chain of references from overflowing the call stack. */
export const MAX_DEPTH = 1000;

/** Turns each attribute in a pull pattern into the engine's keyword for it. The engine reports what is malformed. */
export function enginePattern(pattern: Edn, style: KeywordStyle): Edn {
  const element = (form: Edn): Edn => {
    if (form === "*" || form === kw("*")) return form;
    if (!isMap(form)) return engineSpec(form, style);
    return new Map(mapEntries(form).map(([key, nested]) => [engineSpec(key, style), enginePattern(nested, style)]));
  };
  return sequenceItems(pattern)?.map(element) ?? pattern;
}

function engineSpec(form: Edn, style: KeywordStyle): Edn {
  if (typeof form === "string" || form instanceof Keyword)
    return String(form) === ID_KEY ? kw("db/id") : keywordOf(form);
  const [head, ...rest] = sequenceItems(form) ?? [];
  if (head === undefined) return form;
  const isPrefixForm = head instanceof Sym || ((head === "limit" || head === "default") && typeof rest[0] === "string");
  if (isPrefixForm) return [head, ...rest.map((item, at) => (at === 0 ? engineSpec(item, style) : item))];
  const options = rest.map((item, at) => (rest[at - 1] === kw("as") && item instanceof Keyword ? style(item) : item));
  return [engineSpec(head, style), ...options];
}

/**
 * Returns the facts that a pattern, in EDN text, selects from an entity, or null if it selects none.
 * @example pull(init_db([[1, "name", "Storm"]]), '[:db/id "name"]', 1) // => { ":db/id": 1, name: "Storm" }
 */
export function pull<T = Record<string, unknown>>(db: DB, pattern: string, id: EntityId): T | null {
  return pull_many<T>(db, pattern, [id])[0];
}

/**
 * As `pull`, for each entity in turn.
 * @example pull_many(init_db([[1, "age", 30]]), '["age"]', [1, 2]) // => [{ age: 30 }, null]
 */
export function pull_many<T = Record<string, unknown>>(
  db: DB,
  pattern: string,
  ids: readonly EntityId[],
): (T | null)[] {
  const { engine } = checkDb(db);
  const form = enginePattern(typeof pattern === "string" ? readText(pattern) : pattern, WITH_COLON);
  const found = ids.map((id) => findId(engine, id));
  const pulled = pullMany(
    engine,
    form,
    found.filter((id) => id !== undefined),
    { maxDepth: MAX_DEPTH },
  ).values();
  return found.map((id) => (id === undefined ? null : (fromEngine(pulled.next().value) as T | null)));
}
