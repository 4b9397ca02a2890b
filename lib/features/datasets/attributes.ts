import { identity, many, one, type ValueType } from "../../datalog/schema/shorthands.ts";
import type { EdnRecord } from "../../edn/index.ts";
import { type Column, numbersItsRows } from "../../files/typing/types.ts";
import { attributeOf, type Dataset, positionAttribute } from "./types.ts";

const VALUE_TYPES: Readonly<Record<Column["type"], ValueType>> = {
  integer: "long",
  decimal: "double",
  boolean: "boolean",
  date: "instant",
  month: "instant",
  instant: "instant",
  category: "string",
  text: "string",
  reference: "ref",
};

/** The declarations of a dataset's fields, in order, by attribute. */
export function fieldAttributes(dataset: Dataset): Map<string, EdnRecord> {
  const { name, key, columns } = dataset;
  const declared = new Map<string, EdnRecord>();
  const add = (field: string, declare: (attribute: string) => EdnRecord): void =>
    void declared.set(attributeOf(name, field), declare(attributeOf(name, field)));

  if (numbersItsRows(dataset)) add(key, (attribute) => identity(attribute, "The row's number in the file.", "long"));
  for (const column of columns) {
    const { field, label, type, oddField } = column;
    const declare = column.declared.list === undefined ? one : many;
    const doc = `The column "${label}".`;
    add(field, (attribute) =>
      field === key ? identity(attribute, doc, VALUE_TYPES[type]) : declare(attribute, VALUE_TYPES[type], doc),
    );
    if (oddField)
      add(oddField, (attribute) =>
        declare(attribute, "string", `The cells of "${label}" that are not of its type, as written.`),
      );
  }
  return declared;
}

export function allAttributes(dataset: Dataset): Map<string, EdnRecord> {
  const position = positionAttribute(dataset.name);
  return fieldAttributes(dataset).set(position, one(position, "long", "Orders the rows as they are in the file."));
}
