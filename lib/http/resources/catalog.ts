import { attributes, datomCount } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { datasetResources } from "../../datasets/index.ts";
import { heroResources } from "../../heroes/resources.ts";
import { buildCatalog, type Catalog, type Resource, resourceNamed } from "../../resources/catalog.ts";
import type { RouteContext } from "../context.ts";

const byDb = new WeakMap<Db, Catalog>();
const bySchema = new WeakMap<object, { readonly datasets: string; readonly catalog: Catalog }>();

/** The same object for as long as the schema and the datasets stay the same. */
export function catalogOf(db: Db): Catalog {
  const known = byDb.get(db);
  if (known) return known;
  const schema = attributes(db);
  const declarations = datasetResources(db);
  const datasets = JSON.stringify(declarations);
  const shared = bySchema.get(schema);
  const catalog =
    shared?.datasets === datasets ? shared.catalog : buildCatalog(db, [...heroResources(db), ...declarations]);
  bySchema.set(schema, { datasets, catalog });
  byDb.set(db, catalog);
  return catalog;
}

/** The request's database and its resources. Before anything was stored they are today's, so that a list is empty. */
export async function catalogAt({ snapshot, store }: RouteContext): Promise<{ db: Db; catalog: Catalog }> {
  const { db } = await snapshot();
  return { db, catalog: catalogOf(datomCount(db) > 0 ? db : (await store.at()).db) };
}

/** A resource as it was at the request's point in time. */
export async function resourceAt(
  context: RouteContext,
  name: string,
): Promise<{ db: Db; catalog: Catalog; resource: Resource }> {
  const { db, catalog } = await catalogAt(context);
  return { db, catalog, resource: resourceNamed(catalog, name) };
}
