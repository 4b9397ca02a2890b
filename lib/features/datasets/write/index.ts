export { removeDataset, rowEntities } from "./remove.ts";
export { type ImportJob, type RowChanges, writeDataset } from "./rows.ts";
export { type DatasetTransaction, DryRun } from "./transaction.ts";
