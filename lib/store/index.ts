export { backUpStore, restoreStore } from "./backup.ts";
export { idHash, isEntityId } from "./hashes.ts";
export type { S3Options, StoreOptions } from "./options.ts";
export { openStore } from "./store.ts";
export type * from "./types.ts";
export { type Verdict, verifyStore } from "./verify.ts";
