import type { Feature } from "../feature.ts";
import { datasetResources } from "./resources.ts";
import { datasetRoutes } from "./routes/datasets.ts";

export { countRows, datasetNamed, listDatasets, requireDataset } from "./catalog.ts";
export { type PreparedBatch, prepareBatch } from "./import/batch.ts";
export type { ImportOptions } from "./import/options.ts";
export { checkAnswered, type PreparedImport, prepareImport } from "./import/prepare.ts";
export { datasetName } from "./names.ts";
export { IMPORT_OPTION_HELP } from "./option-help.ts";
export { searchRows } from "./search.ts";
export { rowsOf } from "../../files/typing/typed-table.ts";
export { type Column, COLUMN_TYPES } from "../../files/typing/types.ts";
export { attributeOf, type Dataset } from "./types.ts";
export { removeDataset, type RowChanges } from "./write/index.ts";

/** A user's own tables: importing them, and declaring each as a resource. */
export const datasetsFeature = { routes: datasetRoutes, resources: datasetResources } satisfies Feature;
