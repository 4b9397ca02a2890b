// A saved query is an ordinary entity, so it has history and can be read at a past time.

import { datoms, type Db } from "../../../datalog/index.ts";
import { entityWith, factsOfEntity } from "../../../datalog/lookups.ts";
import { identity, one } from "../../../datalog/schema/shorthands.ts";
import { type Edn, kw } from "../../../edn/index.ts";
import { buildCatalog, type Resource } from "../../../resources/model/catalog.ts";
import type { Draft } from "../../../store/types.ts";
import { didYouMean, ExplorerError } from "../../../support/errors.ts";

export interface SavedQuery {
  readonly name: string;
  readonly query: string;
  readonly description?: string;
  /** The EDN text of a vector, with a value for each input but `$`. */
  readonly args?: string;
}

const NAMESPACE = "query.saved";
const NAME = `${NAMESPACE}/name`;
const FIELDS = ["query", "description", "args"] as const;

const SCHEMA = [
  identity(NAME, "The name of a saved query, as it stands in its route."),
  one(`${NAMESPACE}/query`, "string", "A saved query's Datalog."),
  one(`${NAMESPACE}/description`, "string", "What a saved query answers."),
  one(`${NAMESPACE}/args`, "string", "The defaults of a saved query's inputs, as an EDN vector."),
];

const VALID_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]{0,63}$/u;

export function checkName(name: string): void {
  if (VALID_NAME.test(name)) return;
  const detail = "must have 1 to 64 letters, digits, hyphens and underscores, and start with a letter or a digit";
  throw new ExplorerError(`A query's name ${detail}.`, {
    code: "invalid-name",
    hint: "Such as sales-by-month.",
    data: { errors: [{ field: "name", detail }] },
  });
}

/** Any transaction can write these attributes, so an entity may lack a query or have a name that no route can have. */
function savedQueryOf(db: Db, entity: Edn | undefined): SavedQuery | undefined {
  const facts = factsOfEntity(db, entity);
  const [name, query, description, args] = ["name", ...FIELDS].map((field) => {
    const value = facts[`${NAMESPACE}/${field}`];
    return typeof value === "string" ? value : undefined;
  });
  return name && query && VALID_NAME.test(name) ? { name, query, description, args } : undefined;
}

export const findSavedQuery = (db: Db, name: string): SavedQuery | undefined =>
  savedQueryOf(db, entityWith(db, NAME, name));

/** In the order of their names. */
export const listSavedQueries = (db: Db): SavedQuery[] =>
  datoms(db, "avet", kw(NAME)).flatMap(({ e }) => savedQueryOf(db, e) ?? []);

export function unknownQuery(db: Db, name: string): ExplorerError {
  const names = listSavedQueries(db).map((saved) => saved.name);
  return new ExplorerError(`There is no saved query named ${JSON.stringify(name)}.`, {
    code: "unknown-query",
    kind: "not-found",
    hint: didYouMean(name, names) ?? "GET /api/queries lists them.",
  });
}

export function savedQueryNamed(db: Db, name: string): SavedQuery {
  const saved = findSavedQuery(db, name);
  if (!saved) throw unknownQuery(db, name);
  return saved;
}

/** Adds the query, or replaces the one of its name. */
export async function storeQuery(draft: Draft, saved: SavedQuery): Promise<void> {
  if (entityWith(draft.db, "db/ident", kw(NAME)) === undefined) await draft.apply(SCHEMA);
  const entity = [kw(NAME), saved.name];
  await draft.apply([{ [NAME]: saved.name }]);
  await draft.apply(
    FIELDS.map((field) => {
      const [attribute, value] = [kw(`${NAMESPACE}/${field}`), saved[field]];
      return value === undefined ? [kw("db/retract"), entity, attribute] : [kw("db/add"), entity, attribute, value];
    }),
  );
}

export async function removeQuery(draft: Draft, name: string): Promise<void> {
  await draft.apply([[kw("db/retractEntity"), [kw(NAME), name]]]);
}

/** Saved queries as a resource, which is how history is read. It has no generated routes, as those would not check them. */
export function savedQueriesResource(db: Db): Resource | undefined {
  const attributes = FIELDS.map((field) => `${NAMESPACE}/${field}`);
  const declaration = { name: "queries", singular: "saved query", key: NAME, namespace: NAMESPACE, attributes };
  return buildCatalog(db, [declaration]).resources.at(0);
}
