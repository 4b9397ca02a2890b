export { backUpStore, restoreStore } from "./backup.ts";
export { entityOps, idsOf } from "./blocks/block-ops.ts";
export { idHash } from "./log/hashes.ts";
export { type StoreOptions, storeOptions } from "./options.ts";
export { openStore } from "./store.ts";
export type * from "./types.ts";
export { type VerifyReport, verifyStore } from "./verify.ts";
