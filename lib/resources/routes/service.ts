import { attributes, datomCount } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import type { RouteContext } from "../../http/route.ts";
import { buildCatalog, type Catalog, type Resource, resourceNamed } from "../model/catalog.ts";
import type { ResourceDeclaration } from "../model/declaration.ts";
import type { SaveHooks } from "../write/editor.ts";

/** Declares the resources that a database holds. */
export type ResourceSource = (db: Db) => readonly ResourceDeclaration[];

/** What the resource routes are given from outside: the features' declarations, and a script's save hooks. */
export class ResourceService {
  readonly hooks: SaveHooks;
  private readonly sources: readonly ResourceSource[];
  private readonly byDb = new WeakMap<Db, Catalog>();
  private readonly bySchema = new WeakMap<object, { readonly declared: string; readonly catalog: Catalog }>();

  constructor(sources: readonly ResourceSource[], hooks: SaveHooks = {}) {
    this.sources = sources;
    this.hooks = hooks;
  }

  /** Returns the same object for as long as the schema and the declarations stay the same. */
  catalogOf(db: Db): Catalog {
    const known = this.byDb.get(db);
    if (known) return known;
    const schema = attributes(db);
    const declarations = this.sources.flatMap((source) => source(db));
    const declared = JSON.stringify(declarations);
    const shared = this.bySchema.get(schema);
    const catalog = shared?.declared === declared ? shared.catalog : buildCatalog(db, declarations);
    this.bySchema.set(schema, { declared, catalog });
    this.byDb.set(db, catalog);
    return catalog;
  }
}

/**
 * The database at the request's time, and its resources. If it was empty then, the present resources are used, so that
 * a list is empty and not a 404.
 */
export async function catalogAt({ snapshot, store, service }: RouteContext): Promise<{ db: Db; catalog: Catalog }> {
  const { db } = await snapshot();
  return { db, catalog: service(ResourceService).catalogOf(datomCount(db) > 0 ? db : (await store.at()).db) };
}

/** A resource as it was at the request's point in time. */
export async function resourceAt(
  context: RouteContext,
  name: string,
): Promise<{ db: Db; catalog: Catalog; resource: Resource }> {
  const { db, catalog } = await catalogAt(context);
  return { db, catalog, resource: resourceNamed(catalog, name) };
}
