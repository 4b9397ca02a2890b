import { emptyRows, idSetOf } from "../../../datalog/bulk/index.ts";
import { entityRef } from "../../../datalog/host.ts";
import { asValueList, entityWith, factsOfEntity } from "../../../datalog/lookups.ts";
import { ednEqual, type EdnRecord, kw } from "../../../edn/index.ts";
import { allAttributes } from "../attributes.ts";
import { CATALOG_SCHEMA, columnFacts, datasetFacts } from "../catalog.ts";
import type { Dataset } from "../types.ts";
import type { DatasetTransaction } from "./transaction.ts";

const RETRACT_ENTITY = kw("db/retractEntity");

/** Declares the dataset's attributes and describes it in the catalog. An attribute whose type changes loses its values. */
export async function writeSchema(
  writer: DatasetTransaction,
  dataset: Dataset,
  previous: Dataset | undefined,
): Promise<void> {
  const wanted = allAttributes(dataset);
  const shape = (declaration: EdnRecord | undefined): EdnRecord => ({ ...declaration, "db/doc": null });
  const outdated = [...(previous ? allAttributes(previous) : [])].filter(
    ([name, old]) => !ednEqual(shape(old), shape(wanted.get(name))),
  );
  await removeAttributes(
    writer,
    outdated.map(([name]) => name),
  );
  await writer.apply([...CATALOG_SCHEMA, ...wanted.values()]);

  const columns = dataset.columns.map(columnFacts);
  const isSame = previous !== undefined && ednEqual(previous.columns.map(columnFacts), columns);
  const stale = asValueList(
    factsOfEntity(writer.db, entityWith(writer.db, "dataset/name", dataset.name))["dataset/columns"],
  );
  await writer.apply(
    isSame
      ? [datasetFacts(dataset)]
      : [
          ...stale.map((column) => [RETRACT_ENTITY, entityRef(column)]),
          { ...datasetFacts(dataset), "dataset/columns": columns },
        ],
  );
}

export async function removeAttributes(writer: DatasetTransaction, attributes: readonly string[]): Promise<void> {
  for (const name of attributes) {
    const holders = writer.db.index(name)?.scan().entities;
    if (holders?.length) await writer.applyRows(emptyRows(idSetOf(holders), [name]));
  }
  const entities = attributes
    .map((name) => entityWith(writer.db, "db/ident", kw(name)))
    .filter((entity) => entity !== undefined);
  if (entities.length > 0) await writer.apply(entities.map((entity) => [RETRACT_ENTITY, entityRef(entity)]));
}
