import { COLUMN_TYPES } from "../../files/typing/types.ts";

/** The import's options, which have the same names as flags and as parameters. */
export const IMPORT_OPTION_HELP = {
  name: "The dataset's name. The default is the file's.",
  key: "The column that tells the rows apart, or none to number them.",
  type: `A column's type, as COLUMN:TYPE: ${COLUMN_TYPES.join(", ")}.`,
  list: "A column that holds lists, as COLUMN or COLUMN:SEPARATOR.",
  reference: "A column that names heroes or another dataset's keys, as COLUMN:heroes or COLUMN:DATASET.",
  "date-order": "Whether 01/02/2024 is dmy or mdy (or ymd), for all unclear columns or as COLUMN:ORDER.",
  century: "The first of the hundred years that two-digit years fall in, such as 1930, or COLUMN:YEAR.",
  decimal: "Whether the decimal mark is a point or a comma, for all unclear columns or as COLUMN:MARK.",
  encoding: "The file's encoding, such as utf-8 or windows-1250.",
  separator: "The character between cells, or comma, semicolon, tab or pipe.",
  "header-row": "The line that the header is on, or 0 if there is none.",
  "totals-row": "Drop a last row labelled as a total, even if it does not add up.",
  sheet: "A workbook's sheet, by name or number, or the property of a JSON object that holds the rows.",
  "skip-bad-rows": "Leave out the rows that cannot be read, and list their lines.",
  append: "Add the file's rows, update those whose key is there, and keep the rest.",
  replace: "Put a different table in the place of the dataset of this name.",
} as const;
