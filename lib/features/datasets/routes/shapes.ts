import { z } from "zod";
import { TABLE_FILE_FORMATS } from "../../../files/types.ts";
import { ODD_CELLS_REPORTED } from "../../../files/typing/read-column.ts";
import { rowsOf } from "../../../files/typing/typed-table.ts";
import { type Column, COLUMN_TYPES } from "../../../files/typing/types.ts";
import type { Encodable } from "../../../http/route.ts";
import type { ReferenceOffer } from "../import/offers.ts";
import type { PreparedImport } from "../import/prepare.ts";
import { attributeOf, type Dataset } from "../types.ts";
import type { RowChanges } from "../write/index.ts";

const SAMPLE_ROWS = 20;

const columnSchema = z.object({
  field: z.string(),
  attribute: z.string(),
  label: z.string().describe("The header, as written."),
  type: z.enum([...COLUMN_TYPES, "reference"]),
  unit: z.string().optional(),
  list: z.string().optional().describe("For a list, what separates its items."),
  reference: z.string().optional().describe("For a reference, `heroes` or a dataset's name."),
  "odd-field": z.string().optional().describe("The field that keeps, as written, the cells that are not of the type."),
});

export const datasetSchema = z.object({
  name: z.string(),
  path: z.string().describe("Where its rows are."),
  file: z.string(),
  sha256: z.string(),
  key: z.string().describe("The field that tells the rows apart. If it is no column's, it numbers them."),
  rows: z.int(),
  columns: z.array(columnSchema),
});

const tableImportSchema = datasetSchema.extend({
  "dry-run": z.boolean(),
  exists: z.boolean().describe("Whether a dataset of this name was there before."),
  format: z.enum(TABLE_FILE_FORMATS),
  encoding: z.string().describe("Empty for a binary format."),
  separator: z.string().describe("Empty unless the format is `csv`."),
  "header-row": z.int(),
  sheet: z.string().optional().describe("The sheet that was read."),
  sheets: z.array(z.string()).optional().describe("The sheets that the parameter `sheet` can choose from."),
  added: z.int().optional().describe("Like the next three, absent from a preview that has questions."),
  changed: z.int().optional(),
  removed: z.int().optional(),
  unchanged: z.int().optional(),
  questions: z
    .array(
      z.object({
        field: z.string(),
        line: z.int(),
        message: z.string(),
        option: z.enum(["decimal", "date-order", "century"]),
        choices: z.array(z.string()),
      }),
    )
    .describe("What the file cannot settle. Answer each with the parameter `{option}={field}:{choice}`."),
  notes: z.array(
    z.object({
      line: z.int(),
      field: z.string().optional(),
      action: z.enum(["dropped", "assumed"]),
      reason: z.string(),
    }),
  ),
  "odd-count": z.int(),
  "odd-values": z
    .array(z.object({ field: z.string(), line: z.int(), value: z.string() }))
    .describe(`Cells that are not of their column's type, up to ${ODD_CELLS_REPORTED} a column. All are kept.`),
  sample: z.array(z.record(z.string(), z.unknown())).describe("The first rows, typed."),
  "offered-references": z
    .array(z.object({ field: z.string(), target: z.string() }))
    .describe("The columns that hold another table's keys. Accept one with `reference={field}:{target}`."),
});

export const importSchema = tableImportSchema.extend({
  others: z
    .array(tableImportSchema)
    .describe("If the body holds several tables, the answer describes the first, and this lists the rest."),
});

export type ImportResponse = Encodable<z.output<typeof importSchema>>;

export function describeDataset(
  { name, file, sha256, key, columns }: Dataset,
  rows: number,
): z.output<typeof datasetSchema> {
  const describe = ({
    field,
    label,
    type,
    unit,
    oddField,
    declared: { list, reference },
  }: Column): z.output<typeof columnSchema> => ({
    field,
    attribute: attributeOf(name, field),
    label,
    type,
    unit,
    list,
    reference,
    "odd-field": oddField,
  });
  return { name, path: `/api/${encodeURIComponent(name)}`, file, sha256, key, rows, columns: columns.map(describe) };
}

export function describeImport(
  { dataset, table, exists, questions }: PreparedImport,
  changes: RowChanges | undefined,
  offers: readonly ReferenceOffer[],
  isDryRun: boolean,
): Omit<ImportResponse, "others"> {
  return {
    ...describeDataset(dataset, table.rowCount),
    "dry-run": isDryRun,
    exists,
    format: table.format,
    sheet: table.sheet,
    sheets: table.sheets,
    encoding: table.encoding,
    separator: table.separator,
    "header-row": table.headerRow,
    ...changes,
    questions,
    notes: table.notes,
    "odd-count": table.columns.reduce((count, { oddCount }) => count + oddCount, 0),
    "odd-values": table.columns.flatMap(({ field, odd }) =>
      odd.map(({ line, text }) => ({ field, line, value: text })),
    ),
    sample: [...rowsOf(table, SAMPLE_ROWS)],
    "offered-references": offers,
  };
}
