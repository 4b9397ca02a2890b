export { type BulkResult, BulkWrite, withoutEntities, withRows, withTxOf } from "./bulk-write.ts";
export { checkBulkWrite } from "./check.ts";
export {
  concatIds,
  differenceOf,
  idSetOf,
  NO_IDS,
  positionOf,
  spansOverlap,
  unionOf,
  whichHaveFacts,
} from "./id-sets.ts";
export { differingEntities } from "./merge.ts";
export { readRows } from "./read-rows.ts";
export { emptyRows, filterRows, rowDocument, type Rows } from "./rows.ts";
