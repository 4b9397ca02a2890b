// The catalog describes each imported table (its file, key and columns) as ordinary facts in the database.

import { attributeCounts } from "../../datalog/host.ts";
import { datoms, type Db } from "../../datalog/index.ts";
import { entityWith, factsOfEntity, asValueList } from "../../datalog/lookups.ts";
import { components, identity, one } from "../../datalog/schema/shorthands.ts";
import { type Edn, type EdnRecord, kw } from "../../edn/index.ts";
import type { Column } from "../../files/typing/types.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { RESERVED_NAMES } from "./names.ts";
import { attributeOf, type Dataset } from "./types.ts";

export const CATALOG_SCHEMA: readonly EdnRecord[] = [
  identity("dataset/name", "An imported table's name, which is the namespace of its attributes."),
  one("dataset/file", "string", "The name of the file that a dataset was last imported from."),
  one("dataset/sha256", "string", "The SHA-256 of that file."),
  one("dataset/key", "string", "The field that tells a dataset's rows apart."),
  components("dataset/columns", "A dataset's columns."),
  one("dataset.column/position", "long", "A column's place in its file, from 0."),
  one("dataset.column/field", "string", "A column's field: its attribute's name without the namespace."),
  one("dataset.column/label", "string", "A column's header, as written."),
  one("dataset.column/type", "string", "A column's type, such as integer, month or category."),
  one("dataset.column/unit", "string", "The currency sign or % that a column's cells had."),
  one("dataset.column/years?", "boolean", "True for an integer column of calendar years."),
  one("dataset.column/odd-field", "string", "The field that keeps the cells that are not of the column's type."),
  one("dataset.declared/type", "string", "The type that the user gave a column."),
  one("dataset.declared/list", "string", "What separates the items of a list column."),
  one("dataset.declared/reference", "string", "What a reference column points to: heroes, or a dataset."),
  one("dataset.declared/decimal", "string", "The decimal mark that the user gave for a column."),
  one("dataset.declared/date-order", "string", "The order of day, month and year that the user gave for a column."),
  one("dataset.declared/century", "long", "The first of the hundred years that a column's two-digit years fall in."),
];

function inNamespace(namespace: string, record: Readonly<Record<string, Edn | undefined>>): EdnRecord {
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) => (value === undefined ? [] : [[`${namespace}/${name}`, value]])),
  );
}

function fromNamespace(namespace: string, facts: EdnRecord): EdnRecord {
  const own = Object.entries(facts).filter(([attribute]) => attribute.startsWith(`${namespace}/`));
  return Object.fromEntries(own.map(([attribute, value]) => [attribute.slice(namespace.length + 1), value]));
}

export function columnFacts(column: Column, position: number): EdnRecord {
  const { field, label, type, unit, holdsYears, oddField, declared } = column;
  const found = { position, field, label, type, unit, "years?": holdsYears, "odd-field": oddField };
  return { ...inNamespace("dataset.column", found), ...inNamespace("dataset.declared", { ...declared }) };
}

function readColumn(facts: EdnRecord): Column {
  const found = fromNamespace("dataset.column", facts);
  const { field, label, type, unit, "years?": holdsYears, "odd-field": oddField } = found;
  const declared = fromNamespace("dataset.declared", facts);
  return { field, label, type, unit, holdsYears, oddField, declared } as Column;
}

export const datasetFacts = ({ name, file, sha256, key }: Dataset): EdnRecord =>
  inNamespace("dataset", { name, file, sha256, key });

function readDataset(db: Db, entity: Edn): Dataset[] {
  const { name, file = "", sha256 = "", key, columns } = fromNamespace("dataset", factsOfEntity(db, entity));
  if (typeof name !== "string" || typeof key !== "string") return [];
  // Any transaction can write these attributes. A name that an import would refuse is skipped, so that it gets no
  // routes.
  if (RESERVED_NAMES.has(name) || !/^[\p{L}\p{M}\p{N}-]+$/u.test(name)) return [];
  const read = asValueList(columns)
    .map((column) => factsOfEntity(db, column))
    .filter((facts) => facts["dataset.column/field"] !== undefined)
    .sort((a, b) => Number(a["dataset.column/position"]) - Number(b["dataset.column/position"]))
    .map(readColumn);
  return [{ name, file: file as string, sha256: sha256 as string, key, columns: read }];
}

/** Every dataset, sorted by name. */
export function listDatasets(db: Db): Dataset[] {
  return [...datoms(db, "aevt", kw("dataset/name"))]
    .flatMap(({ e }) => readDataset(db, e))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

export const countRows = (db: Db, { name, key }: Dataset): number =>
  attributeCounts(db).get(attributeOf(name, key)) ?? 0;

export function datasetNamed(db: Db, name: string): Dataset | undefined {
  const entity = entityWith(db, "dataset/name", name);
  return entity === undefined ? undefined : readDataset(db, entity)[0];
}

export function requireDataset(db: Db, name: string): Dataset {
  const dataset = datasetNamed(db, name);
  if (dataset) return dataset;
  const hint = didYouMean(
    name,
    listDatasets(db).map(({ name }) => name),
  );
  throw new ExplorerError(`There is no dataset called ${name}.`, {
    code: "dataset-not-found",
    kind: "not-found",
    hint,
  });
}
