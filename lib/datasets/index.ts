export { countRows, listDatasets, requireDataset } from "./catalog.ts";
export { checkAnswered, type ImportOptions, predictChanges, type PreparedImport, prepareImport } from "./import.ts";
export { datasetResources } from "./resources.ts";
export { rowsOf } from "./typed-table.ts";
export { attributeOf, type Column, COLUMN_TYPES, type Dataset } from "./types.ts";
export { removeDataset, type RowChanges } from "./write.ts";
